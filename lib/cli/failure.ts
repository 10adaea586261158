import { getSystemErrorMap } from 'node:util';
import { CommanderError } from 'commander';
import { detailOf, EigenstatError } from '../errors.js';
import { tell } from './output.js';

const EXIT_FAILURE = 1;
const EXIT_USAGE = 2;

/** Arguments that are wrong whatever the files hold. */
export class UsageError extends Error {}

/** "no such file or directory", without the code and the system call that Node's message has. */
function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || error.message;
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

/** A write to a pipe that its reader has closed. Windows may call that EOF, and macOS ENOTCONN. */
function isClosedPipe(error: unknown): boolean {
  if (!isSystemError(error)) return false;
  return error.code === 'EPIPE' || (error.syscall === 'write' && (error.code === 'EOF' || error.code === 'ENOTCONN'));
}

/** For a `catch`: rewords a system error as "cannot `action`: cause", and rethrows other errors. */
export function cannot(action: string): (error: unknown) => never {
  return (error) => {
    if (!isSystemError(error) || isClosedPipe(error)) throw error;
    throw new Error(`cannot ${action}: ${causeOf(error)}`, { cause: error });
  };
}

export function messageOf(error: unknown): string {
  // The library begins a message with the function's name, which the command's name replaces.
  if (error instanceof EigenstatError) return detailOf(error);
  if (isSystemError(error) && error.path !== undefined) return `cannot open ${error.path}: ${causeOf(error)}`;
  return causeOf(error);
}

/** Prints one message, and gives the exit code. */
export function reportFailure(command: string, error: unknown): number {
  // A reader that closes the pipe early, as `head` does, is not a failure.
  if (isClosedPipe(error)) return 0;
  // The help or the version has been printed.
  if (error instanceof CommanderError && error.exitCode === 0) return 0;
  if (error instanceof CommanderError && error.code === 'commander.help') return EXIT_USAGE;
  const isUsage = error instanceof CommanderError || error instanceof UsageError;
  if (!isUsage) {
    tell(`${command}: ${messageOf(error)}`);
    return EXIT_FAILURE;
  }
  // Commander starts its messages with 'error: ', which the command's name replaces.
  const message = error instanceof CommanderError ? error.message.replace(/^error: /, '') : error.message;
  tell(`${command}: ${message}\nRun '${command} --help' for its usage.`);
  return EXIT_USAGE;
}
