import { Check } from '../checks/check.js';
import { describeShape } from '../checks/describe.js';
import { compressed, type SparseMatrixLike } from '../matrix/compressed.js';
import { DIGITS } from '../matrix/format.js';
import { formatAlike } from '../matrix/format-numbers.js';
import { entriesOf } from './compressed.js';

const SHOWN_ENTRIES = 20;

function entryLines(a: SparseMatrixLike): string[] {
  const check = new Check('SparseMatrix', 'the matrix');
  const shown: [number, number, number][] = [];
  for (const entry of entriesOf(check, compressed(check, check.subject, a))) {
    if (shown.push(entry) === SHOWN_ENTRIES) break;
  }
  const places = shown.map(([row, col]) => `(${row}, ${col})`);
  const values = formatAlike(
    shown.map(([, , value]) => value),
    DIGITS,
  );
  const [left, right] = [places, values].map((texts) => Math.max(...texts.map(({ length }) => length)));
  const lines = places.map((place, k) => `  ${place.padEnd(left)}  ${values[k].padStart(right)}`);
  return shown.length < a.values.length ? [...lines, `  … ${a.values.length - shown.length} more`] : lines;
}

/** The shape, and unless it is nested too deep, the first entries. */
export function formatSparse(a: SparseMatrixLike, depth: number | null): string {
  const title = `SparseMatrix ${describeShape(a)}, ${a.values.length} ${a.values.length === 1 ? 'entry' : 'entries'}`;
  if (depth !== null && depth < 0) return `[${title}]`;
  try {
    return [title, ...entryLines(a)].join('\n');
  } catch {
    // Logging must not throw.
    return `SparseMatrix ${describeShape(a)}, whose arrays were changed or detached`;
  }
}
