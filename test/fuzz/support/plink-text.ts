import type { Draw } from './draw.js';
import { withLineEnds } from './mutate.js';

export const PLINK_TOKENS =
  '#FID FID IID #IID SEX 0 1 2 -9 NA nan NONE A T X rs1 1.5 1e3 0x10 007 s1 f1 9007199254740993'.split(' ');

export function someSamples(draw: Draw) {
  const style = draw.pick(['s', '', '00', 'é_', 'HG-']);
  const iid = draw.list(1, draw.pick([5, 9, 70]), (i) => `${style}${i + 1}`);
  const family = draw.pick([(i: number) => `f${i >> 1}`, () => '0', (i: number) => iid[i]]);
  return { fid: iid.map((_, i) => family(i)), iid };
}

export function textOf(draw: Draw, rows: unknown[][]): string {
  const [gap, edge] = [draw.pick([' ', '\t', '   ']), draw.oneIn(5) ? ' ' : ''];
  const lines = rows.map((fields) => edge + fields.join(gap) + edge);
  return withLineEnds(draw, draw.oneIn(5) ? lines.toSpliced(draw.integer(0, lines.length), 0, '') : lines);
}
