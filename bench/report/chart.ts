import { COLOURS, element, rectangle, svgDocument, TITLE_HEIGHT, text, textWidth } from '../../lib/plot/svg.js';
import type { WorkResult } from '../harness/compare.js';
import type { Machine } from '../harness/machine.js';
import type { Settings } from '../harness/options.js';
import { fastestPeer, type Verdict } from '../harness/targets.js';
import { describeSetting } from './figures.js';
import { times } from './format.js';

const WIDTH = 900;
const MARGIN = 20;
const [LEFT, RIGHT] = [310, 740];
const TOP = TITLE_HEIGHT + 52;
const ROW_HEIGHT = 26;
const HALF_BAR = 7;
/** From the middle of a line of text to its baseline. */
const BASELINE = 4;
/** The 1, 2 and 5 of each decade. */
const TICKS = [-3, -2, -1, 0, 1, 2, 3].flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)));

interface Bar {
  readonly name: string;
  readonly size: string;
  readonly peer: string;
  readonly ratio: number;
  readonly atLeast: number | undefined;
  readonly aim: number | undefined;
}

type Scale = (ratio: number) => number;

/** Bars from 1× to each work's ratio to its fastest peer. A work that no peer ran is left out. */
export function drawChart(results: readonly WorkResult[], machine: Machine, settings: Settings): string {
  const bars = results.flatMap(barOf);
  const ticks = ticksAround(bars.flatMap(({ ratio, atLeast, aim }) => [ratio, atLeast ?? 1, aim ?? 1]));
  const [low, high] = [ticks[0], ticks[ticks.length - 1]];
  const x: Scale = (ratio) => LEFT + ((RIGHT - LEFT) * Math.log(ratio / low)) / Math.log(high / low);
  const bottom = TOP + bars.length * ROW_HEIGHT;
  const figure = {
    width: WIDTH,
    height: bottom + 56,
    title: 'Speed beside the fastest peer',
    description: bars.map(({ name, ratio, peer }) => `${name}: ${times(ratio)} ${peer}`).join('; '),
  };
  const centred = { 'text-anchor': 'middle', fill: COLOURS.muted };
  return svgDocument(figure, [
    text(describeSetting(machine, settings), WIDTH / 2, TITLE_HEIGHT + 6, centred),
    ...drawLegend(TOP - 18),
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
    ...bars.flatMap((bar, row) => drawBar(bar, x, TOP + (row + 0.5) * ROW_HEIGHT)),
    text("the fastest peer's time ÷ ours, on a log scale", (LEFT + RIGHT) / 2, bottom + 40, centred),
  ]);
}

function barOf({ name, size, ours, peers, atLeast, aim }: WorkResult): Bar[] {
  const peer = fastestPeer(peers);
  if (peer === undefined) return [];
  // Whatever a target is set against, its mark is where the bar would end if we just met it.
  const mark = (verdict: Verdict | undefined) => verdict?.reached && peer.seconds / verdict.reached.allowed;
  return [{ name, size, peer: peer.name, ratio: peer.seconds / ours.median, atLeast: mark(atLeast), aim: mark(aim) }];
}

function ticksAround(ratios: readonly number[]): number[] {
  const low = TICKS.findLast((tick) => tick < Math.min(1, ...ratios)) ?? 0;
  const high = TICKS.find((tick) => tick > Math.max(1, ...ratios)) ?? Infinity;
  return TICKS.filter((tick) => tick >= low && tick <= high);
}

function drawBar({ name, size, peer, ratio, atLeast, aim }: Bar, x: Scale, y: number): string[] {
  const [left, right] = [x(Math.min(1, ratio)), x(Math.max(1, ratio))];
  return [
    text(clausesThatFit(`${name}, ${size}`, LEFT - MARGIN), MARGIN, y + BASELINE),
    barShape(left, right, y, ratio >= 1),
    atLeast === undefined ? '' : leastMark(x(atLeast), y),
    aim === undefined ? '' : aimMark(x(aim), y),
    text(times(ratio), RIGHT + 62, y + BASELINE, { 'text-anchor': 'end', 'font-weight': 'bold' }),
    text(peer, RIGHT + 72, y + BASELINE, { fill: COLOURS.muted }),
  ];
}

function clausesThatFit(label: string, width: number): string {
  const end = label.lastIndexOf(', ');
  return end < 0 || textWidth(label) <= width ? label : clausesThatFit(label.slice(0, end), width);
}

function drawLegend(y: number): string[] {
  const entries: [string, (x: number) => string][] = [
    ['faster', (x) => barShape(x - HALF_BAR, x + HALF_BAR, y, true)],
    ['slower', (x) => barShape(x - HALF_BAR, x + HALF_BAR, y, false)],
    ['at least', (x) => leastMark(x, y)],
    ['aim', (x) => aimMark(x, y)],
  ];
  return entries.flatMap(([label, draw], k) => {
    const x = WIDTH / 2 - 150 + 85 * k;
    return [draw(x), text(label, x + 13, y + BASELINE)];
  });
}

function barShape(left: number, right: number, y: number, isFaster: boolean): string {
  const fill = isFaster ? COLOURS.data : COLOURS.smooth;
  return rectangle({ left, right, top: y - HALF_BAR, bottom: y + HALF_BAR }, { fill, 'fill-opacity': '0.7' });
}

function leastMark(x: number, y: number): string {
  return element('line', { x1: x, x2: x, y1: y - 10, y2: y + 10, stroke: COLOURS.ink, 'stroke-width': 2.5 });
}

function aimMark(x: number, y: number): string {
  return element('circle', { cx: x, cy: y, r: 4, fill: '#fff', stroke: COLOURS.ink, 'stroke-width': 1.5 });
}
