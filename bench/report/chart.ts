import { COLOURS, element, rectangle, svgDocument, TITLE_HEIGHT, text, textWidth } from '../../lib/plot/svg.js';
import type { RunRecord } from '../harness/record.js';
import { fastestPeer, fastestWithoutMkl, type Ratio, ratioOf, type WorkResult } from '../harness/results.js';
import { bySubject, describeRange, describeRatio, describeSetting } from './figures.js';
import { times } from './format.js';

const WIDTH = 1000;
const MARGIN = 20;
const [LEFT, RIGHT] = [310, 700];
const TOP = TITLE_HEIGHT + 52;
const ROW_HEIGHT = 22;
const HALF_BAR = 7;
/** From the middle of a line of text to its baseline. */
const BASELINE = 4;
/** The 1, 2 and 5 of each decade. */
const TICKS = [-3, -2, -1, 0, 1, 2, 3].flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));

interface Bar {
  readonly name: string;
  readonly size: string;
  readonly peer: string;
  readonly ratio: Ratio;
  readonly withoutMkl: number | undefined;
}

type Scale = (ratio: number) => number;

/** Bars from 1× to each work's ratio to its fastest peer. A pause has no ratio, nor has a work that no peer ran. */
export function drawChart(record: RunRecord): string {
  const rows = bySubject(record.works).flatMap(([subject, works]) => {
    const members = works.flatMap(barOf);
    return members.length > 0 ? [subject, ...members] : [];
  });
  const bars = rows.filter((row) => typeof row !== 'string');
  const ticks = ticksAround(bars.flatMap(({ ratio, withoutMkl }) => [ratio.min, ratio.max, withoutMkl ?? 1]));
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const x: Scale = (ratio) => LEFT + ((RIGHT - LEFT) * Math.log(ratio / low)) / Math.log(high / low);
  const bottom = TOP + rows.length * ROW_HEIGHT;
  const figure = {
    width: WIDTH,
    height: bottom + 56,
    title: 'Speed beside the fastest peer',
    description: bars.map(({ name, ratio, peer }) => `${name}: ${describeRatio(ratio)} ${peer}`).join('; '),
  };
  const centred = { 'text-anchor': 'middle', fill: COLOURS.muted };
  const setting = `${describeSetting(record)}${record.peers.heldToAvx2 ? ', peers held to AVX2' : ''}`;
  return svgDocument(figure, [
    text(setting, WIDTH / 2, TITLE_HEIGHT + 6, centred),
    ...drawLegend(TOP - 18, bars),
    ...ticks.flatMap((tick) => [
      element('line', {
        x1: x(tick),
        x2: x(tick),
        y1: TOP,
        y2: bottom,
        stroke: tick === 1 ? COLOURS.muted : COLOURS.grid,
      }),
      text(`${tick}×`, x(tick), bottom + 18, centred),
    ]),
    ...rows.flatMap((row, k) => {
      const y = TOP + (k + 0.5) * ROW_HEIGHT;
      return typeof row === 'string' ? text(row, MARGIN, y + BASELINE, { 'font-weight': 'bold' }) : drawBar(row, x, y);
    }),
    text("the fastest peer's time ÷ ours, on a log scale", (LEFT + RIGHT) / 2, bottom + 40, centred),
  ]);
}

function barOf({ name, size, ours, peers }: WorkResult): Bar[] {
  const [fastest, other] = [fastestPeer(peers), fastestWithoutMkl(peers)];
  if (fastest === undefined) return [];
  const withoutMkl = other && ratioOf(other.timing, ours).median;
  return [{ name, size, peer: fastest.title, ratio: ratioOf(fastest.timing, ours), withoutMkl }];
}

function ticksAround(ratios: readonly number[]): number[] {
  const low = TICKS.findLast((tick) => tick < Math.min(1, ...ratios)) ?? 0;
  const high = TICKS.find((tick) => tick > Math.max(1, ...ratios)) ?? Infinity;
  return TICKS.filter((tick) => tick >= low && tick <= high);
}

function drawBar({ name, size, peer, ratio, withoutMkl }: Bar, x: Scale, y: number): string[] {
  const { median, min, max, rounds } = ratio;
  return [
    text(clausesThatFit(`${name}, ${size}`, LEFT - MARGIN), MARGIN, y + BASELINE),
    barShape(x(Math.min(1, median)), x(Math.max(1, median)), y, median >= 1),
    rounds > 1 ? rangeMark(x(min), x(max), y) : '',
    withoutMkl === undefined ? '' : withoutMklMark(x(withoutMkl), y),
    text(times(median), RIGHT + 56, y + BASELINE, { 'text-anchor': 'end', 'font-weight': 'bold' }),
    text(describeRange(ratio), RIGHT + 64, y + BASELINE),
    text(peer, RIGHT + 152, y + BASELINE, { fill: COLOURS.muted }),
  ];
}

function clausesThatFit(label: string, width: number): string {
  const end = label.lastIndexOf(', ');
  return end < 0 || textWidth(label) <= width ? label : clausesThatFit(label.slice(0, end), width);
}

function drawLegend(y: number, bars: readonly Bar[]): string[] {
  const entries: [string, (x: number) => string][] = [
    ['faster', (x) => barShape(x - HALF_BAR, x + HALF_BAR, y, true)],
    ['slower', (x) => barShape(x - HALF_BAR, x + HALF_BAR, y, false)],
    ['range over the rounds', (x) => rangeMark(x - HALF_BAR, x + HALF_BAR, y)],
  ];
  if (bars.some(({ withoutMkl }) => withoutMkl !== undefined)) {
    entries.push(['without MKL', (x) => withoutMklMark(x, y)]);
  }
  let next = LEFT;
  return entries.flatMap(([label, draw]) => {
    const x = next;
    next += textWidth(label) + 40;
    return [draw(x), text(label, x + 13, y + BASELINE)];
  });
}

function barShape(left: number, right: number, y: number, isFaster: boolean): string {
  const fill = isFaster ? COLOURS.data : COLOURS.smooth;
  return rectangle({ left, right, top: y - HALF_BAR, bottom: y + HALF_BAR }, { fill, 'fill-opacity': '0.7' });
}

function rangeMark(left: number, right: number, y: number): string {
  const line = (x1: number, y1: number, x2: number, y2: number): string =>
    element('line', { x1, y1, x2, y2, stroke: COLOURS.ink, 'stroke-width': 1.2 });
  return line(left, y, right, y) + line(left, y - 4, left, y + 4) + line(right, y - 4, right, y + 4);
}

function withoutMklMark(x: number, y: number): string {
  return element('circle', { cx: x, cy: y, r: 3.5, fill: '#fff', stroke: COLOURS.ink, 'stroke-width': 1.2 });
}
