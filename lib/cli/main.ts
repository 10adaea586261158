import { countRowsFrom } from '../data/row-numbers.js';
import { discardDrafts } from '../files/write-whole.js';
import { deliver } from './destinations.js';
import { reportFailure } from './failure.js';
import { createProgram } from './program.js';
import { hideProgress } from './progress.js';
import { discardSpools } from './spool.js';

function tidyUp(): void {
  hideProgress();
  discardDrafts();
  discardSpools();
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.once(signal, () => {
    tidyUp();
    // Dying of the signal, not by an exit code, is what makes a shell stop its loop.
    process.kill(process.pid, signal);
  });
}

// A failed write is reported by the call that made it; unheard, the event would crash the process first.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

countRowsFrom(1);

let name = 'eigenstat';
/** Commander would not notice that writing its text failed. */
const help: string[] = [];
const program = createProgram((text) => help.push(text)).hook('preSubcommand', (_, command) => {
  name = `eigenstat ${command.name()}`;
});

/** The command's file awaits this, so that Node does not report success for work that never settles. */
export const finished = program
  .parseAsync()
  .finally(() => deliver(help))
  .catch((error) => {
    process.exitCode = reportFailure(name, error);
  })
  .finally(tidyUp);
