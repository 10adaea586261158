// Runs a campaign in a child process, which may crash or hang without taking the test's with it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, createReadStream, openSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { slowdown } from '../support/pace.mjs';
import { scratchFolder } from '../support/scratch.js';

/** Far longer than any case needs: it only tells one that never ends from one that does. */
const HUNG_AFTER_MS = 60_000 * slowdown;

/** What went wrong with the process, if anything. */
async function runChild(script: string, skipped: number, log: string) {
  const descriptor = openSync(log, 'w');
  const args = [fileURLToPath(new URL(script, import.meta.url)), String(skipped)];
  const child = spawn(process.execPath, args, {
    cwd: scratchFolder(),
    stdio: ['ignore', 'ignore', 'pipe', descriptor],
  });
  closeSync(descriptor);
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  let size = -1;
  const watchdog = setInterval(() => {
    const previous = size;
    size = statSync(log).size;
    if (size === previous) child.kill('SIGKILL');
  }, HUNG_AFTER_MS / 2);
  const [status, signal] = await once(child, 'close');
  clearInterval(watchdog);
  if (child.killed) return 'hung';
  return status === 0 ? undefined : `ended the process with ${signal ?? status}\n${stderr.slice(0, 1500)}`;
}

/** After a crash, a new process goes on with the next subject. */
export async function supervise(script: string) {
  const log = join(scratchFolder(), 'log');
  const outcome = { faults: [], subjects: [], refused: 0, returned: 0 };
  for (;;) {
    const skipped = outcome.subjects.length;
    const ending = await runChild(script, skipped, log);
    let trying = 'starting';
    const note = (fault: string) => outcome.faults.push(`${outcome.subjects.at(-1) ?? script}: ${trying}\n${fault}`);
    for await (const line of createInterface({ input: createReadStream(log) })) {
      const report = JSON.parse(line);
      if (report.started) outcome.subjects.push(report.started);
      if (report.fault) note(report.fault);
      trying = report.trying ?? trying;
      outcome.refused += report.refused ?? 0;
      outcome.returned += report.returned ?? 0;
    }
    if (ending) note(ending);
    if (!ending || outcome.subjects.length === skipped) return outcome;
  }
}
