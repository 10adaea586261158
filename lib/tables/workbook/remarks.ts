import type { Remark } from '../format.js';

/** Collects what the user should know about one sheet. Each `problem` continues a sentence that starts with the row. */
export class SheetRemarks {
  readonly list: Remark[] = [];

  constructor(private readonly label: string) {}

  guess(line: number, problem: string, column?: string): void {
    this.#add(line, problem, column, true);
  }

  fault(line: number, problem: string, column: string): void {
    this.#add(line, problem, column, false);
  }

  #add(line: number, problem: string, column: string | undefined, isGuess: boolean): void {
    this.list.push({ column, line, message: `row ${line} of ${this.label} ${problem}`, isGuess });
  }
}
