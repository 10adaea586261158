import { constants } from 'node:os';
import { countRowsFrom } from '../data/row-numbers.js';
import { isWindows } from '../files/paths.js';
import { discardDrafts } from '../files/write-whole.js';
import { deliver } from './destinations.js';
import { reportFailure } from './failure.js';
import { tellHeldBack } from './output.js';
import { createProgram } from './program.js';
import { hideProgress } from './progress.js';
import { discardSpools } from './spool.js';
import { noteSingleQuotes } from './windows-shell.js';

function tidyUp(): void {
  hideProgress();
  discardDrafts();
  discardSpools();
}

// On Windows these are Ctrl-C, Ctrl-Break and the closing of the console.
for (const signal of ['SIGINT', isWindows ? 'SIGBREAK' : 'SIGTERM', 'SIGHUP'] as const) {
  process.once(signal, () => {
    tidyUp();
    // Windows has no death by signal, so exit with the code that shells show for one.
    if (isWindows) process.exit(128 + constants.signals[signal]);
    // Die of the signal instead of exiting, since only that makes a shell stop its loop.
    process.kill(process.pid, signal);
  });
}

// A failed write is reported by the call that made it. Without a listener, the event would crash the process first.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

countRowsFrom(1);

let name = 'eigenstat';
/** Collect the help and print it ourselves, since Commander would not notice a failed write. */
const help: string[] = [];
const program = createProgram((text) => help.push(text)).hook('preSubcommand', (_, command) => {
  name = `eigenstat ${command.name()}`;
});

/** The command's file awaits this, so that Node does not report success for work that never settles. */
export const finished = program
  .parseAsync()
  .then(tellHeldBack)
  .finally(() => deliver(help))
  .catch((error) => {
    process.exitCode = reportFailure(name, error);
    if (isWindows && process.exitCode !== 0) noteSingleQuotes(process.argv.slice(2));
  })
  .finally(tidyUp);
