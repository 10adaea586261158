// Node's assertions, because vitest's take longer than most inputs do.
import assert from 'node:assert/strict';
import { EigenstatError, type ErrorCode } from 'eigenstat';

/** What shows that a message was made from something that was not there. */
export const SLIPS = /\bundefined\b|\[object |\bNaN (rows|columns|fields|cells)|line (NaN|0|-)/;

/** Passes on any error but one of ours with one of these codes, whose message matches `cause`. */
export function requireClear(error: unknown, codes: readonly ErrorCode[], cause: RegExp = /./): EigenstatError {
  if (!(error instanceof EigenstatError) || !codes.includes(error.code)) throw error;
  assert.match(error.message, /^[\w.]+: /);
  assert.match(error.message, cause);
  assert.doesNotMatch(error.message.replace('got undefined', ''), SLIPS);
  return error;
}

/** The result, or else the error, which must be clear. */
export function outcome<Result>(work: () => Result, codes: readonly ErrorCode[], cause?: RegExp) {
  try {
    return work();
  } catch (error) {
    return requireClear(error, codes, cause);
  }
}

export const isRefusal = (result: unknown) => result instanceof EigenstatError;
