import type { Panel } from './panel.js';
import { COLOURS, element, text } from './svg.js';

export const CONTOUR_STYLE = { class: 'contour', stroke: COLOURS.muted, 'stroke-dasharray': '6 4' } as const;

const LEVELS = [0.5, 1];
const CORNERS = 80;
const LABEL_HEIGHT = 11;

/**
 * The curves on which Cook's distance is 0.5 and 1, named in the right margin, in a panel of standardised residuals
 * against leverage. Given a `commonLeverage`, they are level and x may be anything.
 */
export function cookContours(panel: Panel, rank: number, commonLeverage?: number): string {
  if (rank === 0) return '';
  const { box, xAxis } = panel;
  const start = commonLeverage === undefined ? 0 : xAxis.low;
  const end = commonLeverage === undefined ? Math.min(xAxis.high, 1) : xAxis.high;
  // Closer together on the left, where the curves are steep.
  const xs = Array.from({ length: CORNERS + 1 }, (_, i) => start + (end - start) * (i / CORNERS) ** 2);
  const curves: string[] = [];
  const labels: string[] = [];
  for (const sign of [1, -1]) {
    // Where the curves end close together, each name is pushed outwards, clear of the last.
    let nearest = LABEL_HEIGHT / 2;
    for (const level of LEVELS) {
      const corners = xs.map((x) => {
        const leverage = commonLeverage ?? x;
        return { x: panel.x(x), y: panel.y(sign * Math.sqrt((level * rank * (1 - leverage)) / leverage)) };
      });
      curves.push(panel.line(corners, CONTOUR_STYLE));
      const { y } = corners[CORNERS];
      if (!(y >= box.top && y <= box.bottom)) continue;
      const distance = Math.max(Math.abs(y - panel.y(0)), nearest);
      labels.push(text(String(level), box.right + 5, panel.y(0) - sign * distance + 4));
      nearest = distance + LABEL_HEIGHT;
    }
  }
  return curves.join('') + element('g', { fill: COLOURS.muted, 'font-size': LABEL_HEIGHT }, labels.join(''));
}
