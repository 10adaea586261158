import type { Check } from '../../checks/check.js';
import type { EigenstatError } from '../../errors.js';
import { displayWidth } from '../../print/text.js';

/** A stretch of text, from `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Characters shown on each side of a fault's start. */
const REACH = 60;
const LONGEST_EXCERPT = 80;

/** For quoting an expression in a message. */
export function excerpt(text: string): string {
  return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text;
}

/** The text of a formula or an expression, for errors that point into it. */
export class FormulaText {
  /** @param what The argument that holds the text. */
  constructor(
    readonly check: Check,
    readonly what: string,
    readonly text: string,
  ) {}

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  fault(
    span: Span,
    problem: string,
    code: 'ERR_FORMULA' | 'ERR_DATA' | 'ERR_TOO_LARGE' = 'ERR_FORMULA',
  ): EigenstatError {
    const from = Math.max(0, span.start - REACH);
    const to = span.start + REACH;
    const oneLine = (start: number, end: number): string => this.text.slice(start, end).replace(/[\s\p{Cc}]/gu, ' ');
    const before = `${from > 0 ? '…' : ''}${oneLine(from, span.start)}`;
    const line = `${before}${oneLine(span.start, to)}${to < this.text.length ? '…' : ''}`;
    const carets = '^'.repeat(Math.max(1, displayWidth(oneLine(span.start, Math.min(span.end, to)))));
    return this.check.error(
      code,
      `in ${this.what}, ${problem}\n  ${line}\n  ${' '.repeat(displayWidth(before))}${carets}`,
    );
  }
}
