import type { Check } from '../checks/check.js';
import type { EigenstatError, ErrorCode } from '../errors.js';
import { awaitSteps, type Steps } from '../native/steps.js';
import type { CsvOptions, OptionName, Settings } from './options.js';

/** What every step of reading one file needs: the options, and the wording of its errors and notes. */
export class Reading {
  /** The guesses that change the table if they are wrong, by their subject. */
  readonly notes = new Map<string, string>();

  constructor(
    readonly check: Check,
    readonly settings: Settings,
    readonly label: string,
    readonly optionName: OptionName,
    readonly signal: AbortSignal | undefined,
  ) {}

  /** Runs work on the main thread, between turns of the event loop. */
  run<Result>(steps: Steps<Result>): Promise<Result> {
    return awaitSteps(this.check, steps, { signal: this.signal });
  }

  /** "the option delimiter" */
  option(name: keyof CsvOptions): string {
    return `the option ${this.optionName(name)}`;
  }

  /** Keeps the first note on each subject. `problem` continues a sentence that starts with the line. */
  note(subject: string, line: number, problem: string): void {
    if (!this.notes.has(subject)) this.notes.set(subject, `line ${line} of ${this.label} ${problem}`);
  }

  /** `problem` continues a sentence that starts with the file. */
  fileError(problem: string, code: ErrorCode = 'ERR_FILE_FORMAT'): EigenstatError {
    return this.check.error(code, `${this.label} ${problem}`);
  }

  /** `problem` continues a sentence that starts with the line, which counts from 1. */
  lineError(line: number, problem: string, code: ErrorCode = 'ERR_FILE_FORMAT'): EigenstatError {
    return this.check.error(code, `line ${line} of ${this.label} ${problem}`);
  }
}
