/** A failure whose message tells the user all there is to know, so that it is shown without a stack. */
export class BuildError extends Error {}

/**
 * Shows progress on stderr, because stdout belongs to the example or to `npm pack --json`.
 * @param {string} message
 */
export function report(message) {
  process.stderr.write(`eigenstat: ${message}\n`);
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Runs a script's body, and turns a BuildError into a message and a failing exit code.
 * @param {() => void | Promise<void>} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    report(error.message);
    process.exitCode = 1;
  }
}
