import type { Check } from '../checks/check.js';
import type { Problem } from '../data/problems.js';
import type { EigenstatError, ErrorCode } from '../errors.js';
import { awaitSteps, type Steps } from '../native/steps.js';
import type { CsvOptions, OptionName, Settings } from './options.js';

/** What every step of reading one file needs: the options, and the wording of its errors and problems. */
export class Reading {
  /** The first problem on each subject. */
  readonly problems = new Map<string, Problem>();

  /** @param unit What messages call a line. */
  constructor(
    readonly check: Check,
    readonly settings: Settings,
    readonly label: string,
    readonly optionName: OptionName,
    readonly signal: AbortSignal | undefined,
    readonly unit: 'line' | 'row' = 'line',
  ) {}

  /** Runs work on the main thread, between turns of the event loop. */
  run<Result>(steps: Steps<Result>): Promise<Result> {
    return awaitSteps(this.check, steps, { signal: this.signal });
  }

  /** "the option delimiter" */
  option(name: keyof CsvOptions): string {
    return `the option ${this.optionName(name)}`;
  }

  /** "line 7", counting from 1. */
  at(line: number): string {
    return `${this.unit} ${line}`;
  }

  /** `problem` continues a sentence that starts with the line. */
  sentence(line: number, problem: string): string {
    return `${this.at(line)} of ${this.label} ${problem}`;
  }

  /** Lists a guess that changes the table if it is wrong. `problem` continues a sentence that starts with the line. */
  note(subject: string, line: number, problem: string, column?: string): void {
    const key = `${subject} ${column ?? ''}`;
    if (this.problems.has(key)) return;
    this.problems.set(key, { ...(column !== undefined && { column }), line, message: this.sentence(line, problem) });
  }

  /** `problem` continues a sentence that starts with the file. */
  fileError(problem: string, code: ErrorCode = 'ERR_FILE_FORMAT'): EigenstatError {
    return this.check.error(code, `${this.label} ${problem}`);
  }

  /** `problem` continues a sentence that starts with the line. */
  lineError(line: number, problem: string, code: ErrorCode = 'ERR_FILE_FORMAT'): EigenstatError {
    return this.check.error(code, this.sentence(line, problem));
  }
}
