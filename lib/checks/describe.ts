const LONGEST_TEXT = 40;

/** A value as an error message shows it. Runs none of the value's own code. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value.length > LONGEST_TEXT ? `${value.slice(0, LONGEST_TEXT)}…` : value}'`;
  if (typeof value === 'bigint') return `the bigint ${value}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return 'an array';
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (kind === 'Object') return 'an object';
  return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** "a, b or c" */
export function listChoices(choices: readonly string[]): string {
  return choices.length < 2 ? choices.join('') : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
}

export function describeShape({ rows, cols }: { readonly rows: number; readonly cols: number }): string {
  return `${rows} × ${cols}`;
}

/** "1 cell" or "3 cells" */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Chooses the example that a message quotes: the first by code unit, so that the order of the rows cannot matter. */
export function firstExample(known: string | undefined, text: string): string {
  return known === undefined || text < known ? text : known;
}
