import type { Check } from '../checks/check.js';
import type { Problem } from '../data/problems.js';
import type { EigenstatError, ErrorCode } from '../errors.js';
import { awaitSteps, type Steps } from '../native/steps.js';
import type { CsvOptions, OptionName, Settings } from './options.js';

/**
 * A 'routine' problem is listed but gives no process warning. A 'fault' becomes an error if its column is used without
 * conversion.
 */
export type Severity = 'routine' | 'notable' | 'fault';

/** A problem, with what decides how it is announced. */
export interface Listed {
  /** Problems that differ only in their column have the same subject. */
  readonly subject: string;
  readonly problem: Problem;
  readonly severity: Severity;
}

/** How messages name the lines of a text that was generated from something else, such as the rows of a sheet. */
export interface LineNames {
  unit?: 'line' | 'row';
  rowOf?: (line: number) => number;
}

/** What every step of reading one file needs: the options, and the wording of its errors and problems. */
export class Reading {
  /** The first problem of each column on each subject. */
  readonly listed = new Map<string, Listed>();
  readonly unit: string;
  readonly #rowOf: (line: number) => number;

  constructor(
    readonly check: Check,
    readonly settings: Settings,
    readonly label: string,
    readonly optionName: OptionName,
    readonly signal: AbortSignal | undefined,
    { unit = 'line', rowOf = (line) => line }: LineNames = {},
  ) {
    this.unit = unit;
    this.#rowOf = rowOf;
  }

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
    return `${this.unit} ${this.#rowOf(line)}`;
  }

  /** `problem` continues a sentence that starts with the line. */
  sentence(line: number, problem: string): string {
    return `${this.at(line)} of ${this.label} ${problem}`;
  }

  /** Keeps the first problem on a subject, for each column. */
  list(subject: string, problem: Problem, severity: Severity = 'notable'): void {
    const key = `${subject}\0${problem.column ?? ''}`;
    if (!this.listed.has(key)) this.listed.set(key, { subject, problem, severity });
  }

  #problem(line: number, problem: string, column: string | undefined): Problem {
    return { ...(column !== undefined && { column }), line: this.#rowOf(line), message: this.sentence(line, problem) };
  }

  /** Lists a guess that changes the table if it is wrong. `problem` continues a sentence that starts with the line. */
  note(subject: string, line: number, problem: string, column?: string): void {
    this.list(subject, this.#problem(line, problem, column));
  }

  /** As `note`, for a guess that is seldom wrong, and so gives no process warning. */
  remark(subject: string, line: number, problem: string, column: string): void {
    this.list(subject, this.#problem(line, problem, column), 'routine');
  }

  /**
   * Lists a flaw in the file, or throws it under the option `strict`.
   * @param outcome A sentence on what is done about it otherwise.
   */
  flag(
    subject: string,
    line: number,
    problem: string,
    column: string | undefined,
    outcome: string,
    severity?: Severity,
  ): void {
    if (this.settings.strict) throw this.lineError(line, problem);
    this.list(subject, this.#problem(line, `${problem}. ${outcome}`, column), severity);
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
