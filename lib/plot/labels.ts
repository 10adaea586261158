import type { Cloud } from './cloud.js';
import { type Box, COLOURS, element, type Point, shorten, text, textWidth } from './svg.js';

export interface LabelledPoint extends Point {
  readonly label: string;
}

const FONT_SIZE = 11;
const HEIGHT = 13;
const WIDEST = 130;
const GAP = 6;
/** Lines above or below its point that a label may move. */
const SHIFTS = [0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5];

const middleOf = ({ top, bottom }: Box): number => (top + bottom) / 2;

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const contains = (outer: Box, inner: Box): boolean =>
  inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;

/** Rings each point and names it within `area`: never over another such point or name, and off the cloud if it can. */
export function pointLabels(
  points: readonly LabelledPoint[],
  area: Box,
  cloud: Cloud,
  widest: number = WIDEST,
): string {
  const taken: Box[] = points.map(({ x, y }) => ({ left: x - 4, right: x + 4, top: y - 4, bottom: y + 4 }));
  const marks: string[] = [];
  const names: string[] = [];
  // Labels mostly point inwards, so inner points are placed first, and outer points' leader lines pass outside their
  // labels.
  const fromMiddle = (x: number): number => Math.abs(x - (area.left + area.right) / 2);
  for (const point of points.toSorted((a, b) => fromMiddle(a.x) - fromMiddle(b.x))) {
    const label = shorten(point.label, widest, FONT_SIZE);
    const cost = (place: Box): number => {
      const lines = Math.abs(middleOf(place) - point.y) / HEIGHT;
      const isOutward = fromMiddle((place.left + place.right) / 2) > fromMiddle(point.x);
      return lines * (isOutward ? 2.5 : 1) + 3 * Math.sqrt(cloud.cellsUnder(place));
    };
    const box = placesFor(point, textWidth(label, FONT_SIZE), area)
      .filter((place) => contains(area, place) && !taken.some((other) => overlap(place, other)))
      .sort((a, b) => cost(a) - cost(b))
      .at(0);
    if (box === undefined) continue;
    taken.push(box);
    const isRight = box.left > point.x;
    const x = isRight ? box.left : box.right;
    const y = middleOf(box);
    marks.push(element('circle', { cx: point.x, cy: point.y, r: 3.5 }));
    if (Math.abs(y - point.y) > 1) {
      marks.push(element('line', { x1: point.x, y1: point.y, x2: x, y2: y, 'stroke-width': 0.5 }));
    }
    names.push(text(label, x, y + 4, { 'text-anchor': isRight ? 'start' : 'end' }));
  }
  // A white outline keeps a name legible over other points.
  const outline = { stroke: '#fff', 'stroke-width': 2.5, 'stroke-linejoin': 'round', 'paint-order': 'stroke' };
  return (
    element('g', { class: 'rings', fill: 'none', stroke: COLOURS.ink }, marks.join('')) +
    element('g', { class: 'labels', 'font-size': FONT_SIZE, ...outline }, names.join(''))
  );
}

function placesFor({ x, y }: Point, width: number, area: Box): Box[] {
  const sides = [x + GAP, x - GAP - width];
  if (x > (area.left + area.right) / 2) sides.reverse();
  return SHIFTS.flatMap((shift) => {
    const top = y + (shift - 0.5) * HEIGHT;
    return sides.map((left) => ({ left, right: left + width, top, bottom: top + HEIGHT }));
  });
}
