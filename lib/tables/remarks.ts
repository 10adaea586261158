import type { OnNote } from '../csv/announce.js';
import type { Problem } from '../data/problems.js';
import type { Remark } from './format.js';
import type { Context } from './table-file.js';

/** The problems of one reading. Each is told once, however many passes find it. */
export class Problems {
  readonly #byMessage = new Map<string, Problem>();

  constructor(
    private readonly context: Context,
    private readonly onNote: OnNote | undefined,
  ) {}

  get list(): Problem[] {
    return [...this.#byMessage.values()];
  }

  add({ column, line, message, isGuess, isFault }: Remark): void {
    const { check, settings } = this.context;
    if (settings.strict && !isGuess) throw check.error('ERR_FILE_FORMAT', message);
    if (this.#byMessage.has(message)) return;
    this.#byMessage.set(message, {
      ...(column !== undefined && { column }),
      ...(line !== undefined && { line }),
      message,
    });
    this.onNote?.(message, isFault ? 'fault' : 'notable');
  }

  /** Adds those about these columns, or about the whole file. */
  addAbout(names: readonly string[], remarks: readonly Remark[]): void {
    if (remarks.length === 0) return;
    const read = new Set(names);
    for (const remark of remarks) if (remark.column === undefined || read.has(remark.column)) this.add(remark);
  }
}
