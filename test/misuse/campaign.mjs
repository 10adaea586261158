// The child process's half of a run. It announces each case before the call, so that a crash or a hang can be named.
// Its files are JavaScript because no TypeScript loader runs under emulation, and each would double the time.
import { readFileSync, writeSync } from 'node:fs';

const SEED = Number(process.env.TEST_SEED ?? 1);

/** The codes in the manual's table. */
export const CODES = Array.from(
  readFileSync(new URL('../../docs/errors.md', import.meta.url), 'utf8').matchAll(/^\| `(ERR_\w+)`/gm),
  ([, code]) => code,
);

/** The report goes to a file, whose writes neither wait for a reader nor are lost in a crash. */
const report = (line) => writeSync(3, `${JSON.stringify(line)}\n`);

export const announce = (trying) => report({ trying });

const briefly = (error) =>
  String(error?.stack ?? error)
    .split('\n', 4)
    .join('\n');

/** Chooses at random from a stream that the seed and `name` fix, so that a new export changes no other's cases. */
function pickerFor(name) {
  let state = [...name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), SEED);
  return (choices) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return choices[Math.floor(((bits >>> 0) / 2 ** 32) * choices.length)];
  };
}

/**
 * Tries each subject up to its first fault, but for those that an earlier process began and those that TEST_ONLY does
 * not match. A subject's `begin()` gives its share of the runs, and its `attempt(pick)` makes one spoiled call, and
 * gives 'refused' or 'returned' or throws a fault.
 */
export async function runCampaign(subjects, usualRuns) {
  const runs = Number(process.env.TEST_RUNS ?? (process.env.TEST_BUILD === 'emulated' ? usualRuns / 4 : usualRuns));
  const chosen = subjects.filter(({ name }) => new RegExp(process.env.TEST_ONLY ?? '').test(name));
  process.on('unhandledRejection', (reason) => report({ fault: `left a rejection unhandled: ${briefly(reason)}` }));
  for (const { name, begin, attempt } of chosen.slice(Number(process.argv[2]))) {
    report({ started: name });
    const pick = pickerFor(name);
    const outcomes = { refused: 0, returned: 0 };
    try {
      announce('its example, unspoiled');
      const share = await begin();
      for (let run = 0; run < share * runs; run++) outcomes[await attempt(pick)]++;
    } catch (error) {
      report({ fault: briefly(error) });
    }
    report(outcomes);
  }
}
