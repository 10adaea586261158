/** Texts in UTF-8, each followed by a line feed. */
export interface Cells {
  readonly bytes: Buffer;
  /** Where each starts, and then where the last ends. */
  readonly starts: Int32Array;
}

export function bytesOf({ bytes, starts }: Cells, from: number = 0, to: number = starts.length - 1): Buffer {
  return bytes.subarray(starts[from], starts[to]);
}

export function stringsOf(cells: Cells): string[] {
  const count = cells.starts.length - 1;
  const text = bytesOf(cells).toString();
  const first = text.slice(0, text.indexOf('\n') + 1);
  // If all are equal, as a chromosome's names are, they share one string.
  if (text.length === first.length * count && text === first.repeat(count))
    return new Array<string>(count).fill(first.slice(0, -1));
  return text.split('\n', count);
}

/** A column of names, which comes a block at a time. */
export class TextColumn {
  readonly #packed: Cells[] = [];
  #pieces: string[][] = [];
  #strings: string[] | undefined;

  /** @param keepsBytes For names that may only be written out again, for which making strings is wasted work. */
  constructor(private readonly keepsBytes: boolean) {}

  add(cells: Cells): void {
    if (this.keepsBytes) this.#packed.push(cells);
    else this.#pieces.push(stringsOf(cells));
  }

  /** Call it only after the last `add`. */
  strings(): string[] {
    this.#strings ??= ([] as string[]).concat(...this.#pieces, ...this.#packed.map(stringsOf));
    this.#pieces = [];
    return this.#strings;
  }

  /** The names from `first` to before `end`, each followed by a line feed. The column must keep its bytes. */
  bytes(first: number, end: number): Buffer[] {
    const found: Buffer[] = [];
    let top = 0;
    for (const cells of this.#packed) {
      const count = cells.starts.length - 1;
      const [from, to] = [Math.max(first - top, 0), Math.min(end - top, count)];
      if (from < to) found.push(bytesOf(cells, from, to));
      top += count;
    }
    return found;
  }
}
