import { counted } from '../checks/describe.js';
import type { Coded } from './levels.js';

const WIDTH = 80;
const LONGEST_LABEL = 24;

/** Quotes a level that could not otherwise be told from its neighbours or from a missing value. */
function label(level: string | undefined): string {
  if (level === undefined) return '<NA>';
  const short = level.length > LONGEST_LABEL ? `${level.slice(0, LONGEST_LABEL)}…` : level;
  return /^$|^<NA>$|[\s"\p{C}]/u.test(short) ? JSON.stringify(short) : short;
}

/** As many items as fit on one line after `prefix`. */
function fitLine(prefix: string, count: number, item: (index: number) => string, separator: string): string {
  let line = prefix;
  for (let i = 0; i < count; i++) {
    const gap = i === 0 ? '' : separator;
    const longer = line + gap + item(i);
    if (i > 0 && longer.length + (i + 1 < count ? separator.length + 1 : 0) > WIDTH) return `${line}${gap}…`;
    line = longer;
  }
  return line.trimEnd();
}

/** A title, the first values and the first levels: three lines at any size. */
export function formatFactor({ codes, levels, ordered }: Coded & { ordered: boolean }, depth: number | null): string {
  const title = `Factor of ${counted(codes.length, 'value')}, ${counted(levels.length, ordered ? 'ordered level' : 'level')}`;
  if (depth !== null && depth < 0) return `[${title}]`;
  const values = fitLine('Values: ', codes.length, (row) => label(levels[codes[row]]), ' ');
  return [title, values, fitLine('Levels: ', levels.length, (code) => label(levels[code]), ordered ? ' < ' : ' ')].join(
    '\n',
  );
}
