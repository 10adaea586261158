/** The kind of fault. Codes are stable; the wording of messages is not. */
export type ErrorCode =
  | 'ERR_TYPE'
  | 'ERR_SHAPE'
  | 'ERR_VALUE'
  | 'ERR_NOT_FINITE'
  | 'ERR_TOO_LARGE'
  | 'ERR_SINGULAR'
  | 'ERR_NOT_SYMMETRIC'
  | 'ERR_NOT_POSITIVE_DEFINITE'
  | 'ERR_NO_CONVERGENCE'
  | 'ERR_FORMULA'
  | 'ERR_DATA'
  | 'ERR_FILE_FORMAT'
  | 'ERR_NATIVE_MISSING';

/** What eigenstat throws. Its message says which argument of which call is wrong, and how. */
export class EigenstatError extends Error {
  /** What to test for, in place of the message. */
  readonly code: ErrorCode;

  constructor(message?: string, options?: { code?: ErrorCode | undefined; cause?: unknown }) {
    // `Error` itself would keep a cause that is undefined, and print it.
    super(message, options?.cause === undefined ? undefined : options);
    this.code = options?.code ?? 'ERR_VALUE';
  }

  static {
    // On the prototype, so that the first line of the stack carries it.
    Object.defineProperty(EigenstatError.prototype, 'name', {
      value: 'EigenstatError',
      writable: true,
      configurable: true,
    });
  }
}

/** Kept beside the errors, so that users see no further property. */
const details = new WeakMap<Error, string>();

/**
 * An error whose message is "`source`: `detail`".
 * @param source The function, as the user calls it, or the package.
 * @internal
 */
export function errorFrom(
  source: string,
  detail: string,
  options: { code: ErrorCode; cause?: unknown },
): EigenstatError {
  const error = new EigenstatError(`${source}: ${detail}`, options);
  // A stack holds only ten frames, and the user's own must be among them.
  Error.captureStackTrace(error, errorFrom);
  details.set(error, detail);
  return error;
}

/**
 * The message without its source, for a caller that reports the fault under another name.
 * @internal
 */
export function detailOf(error: Error): string {
  return details.get(error) ?? error.message;
}
