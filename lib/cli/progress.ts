import type { SingleBar } from 'cli-progress';

/** Work that ends sooner shows no bar. */
const BAR_DELAY_MS = 400;
const BAR_WIDTH = 30;

interface Status {
  readonly label: string;
  /** Absent where the length of the work is unknown. */
  readonly fraction?: number;
}

let bar: SingleBar | undefined;
let timer: NodeJS.Timeout | undefined;
let status: Status = { label: '' };

async function showBar(): Promise<void> {
  const due = timer;
  const { SingleBar, Format } = await import('cli-progress');
  if (timer !== due) return;
  bar = new SingleBar({
    format(options) {
      const { label, fraction } = status;
      const line =
        fraction === undefined
          ? label
          : `${label} [${Format.BarFormat(fraction, options)}] ${Math.floor(100 * fraction)}%`;
      return line.slice(0, (process.stderr.columns || 80) - 1);
    },
    barsize: BAR_WIDTH,
    clearOnComplete: true,
    // The terminal's modes are left alone, so that a killed process needs no `reset`.
    linewrap: true,
  });
  bar.start(1, 0);
}

function show(next: Status): void {
  status = next;
  // Redraws, if it is time to, even while the event loop is held.
  bar?.update(0);
}

function begin(first: Status): void {
  show(first);
  if (process.stderr.isTTY && process.env.TERM !== 'dumb') timer ??= setTimeout(showBar, BAR_DELAY_MS).unref();
}

/** Starts a stage of the work, and gives the function that reports how much of it is done. */
export function stage(label: string): (fraction: number) => void {
  begin({ label, fraction: 0 });
  return (fraction) => show({ label, fraction: Math.min(fraction, 1) });
}

/** The same for a stage of unknown length, which reports in words. */
export function openStage(label: string): (label: string) => void {
  begin({ label });
  return (next) => show({ label: next });
}

/** Clears the bar's line. Call it before anything else is printed. */
export function hideProgress(): void {
  clearTimeout(timer);
  bar?.stop();
  [bar, timer] = [undefined, undefined];
}
