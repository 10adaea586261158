import { extent, linearAxis } from './axis.js';
import { BOX, FIGURE_HEIGHT, lambdaPanel, MARGIN, type Penalties } from './lambda-panel.js';
import { legend, legendWidth, seriesColour } from './series.js';
import { COLOURS, counted, element, pixels, svgDocument } from './svg.js';

export interface PlottedValidation extends Penalties {
  /** The name of the error measure. */
  readonly label: string;
  readonly folds: number;
  readonly error: Float64Array;
  readonly errorSe: Float64Array;
  /** The positions of the two chosen values of λ. */
  readonly min: number;
  readonly oneSe: number;
}

/** Points that are closer across than this many pixels would hide one another. */
const MIN_GAP = 2;

/** The cross-validated error at each λ with its standard error, and the two chosen values, as one standalone SVG. */
export function validationPlot(validation: PlottedValidation): string {
  const { lambda, label, folds, error, errorSe, min, oneSe } = validation;
  const bounds = [-1, 1].flatMap((side) => Array.from(error, (mean, k) => mean + side * errorSe[k]));
  const yAxis = linearAxis(label, extent(Float64Array.from(bounds.filter(Number.isFinite))));
  const { panel, xs, counts } = lambdaPanel(validation, yAxis);
  let [bars, dots, free] = ['', '', 0];
  for (const [k, x] of xs.entries()) {
    if (!Number.isFinite(error[k] + errorSe[k]) || (x < free && k !== min && k !== oneSe)) continue;
    free = x + MIN_GAP;
    bars += `M${pixels(x)} ${pixels(panel.y(error[k] - errorSe[k]))}V${pixels(panel.y(error[k] + errorSe[k]))}`;
    dots += element('circle', { cx: x, cy: panel.y(error[k]), r: 2.2 });
  }
  const chosen = Object.entries({ lambda1se: oneSe, lambdaMin: min }).map(([name, k], i) => ({
    x: xs[k],
    label: `${name} = ${Number(lambda[k].toPrecision(3))}`,
    style: { stroke: seriesColour(1 + i), 'stroke-width': 1.6, 'stroke-dasharray': ['7 3', '2 3'][i] },
  }));
  const marks = chosen.map(({ x, style }) => element('line', { x1: x, x2: x, y1: BOX.top, y2: BOX.bottom, ...style }));
  const barStyle = { stroke: COLOURS.frame };
  const entries = [...chosen, { label: '± 1 standard error', style: barStyle }];
  const figure = {
    width: BOX.right + 2 * MARGIN + legendWidth(entries.map((entry) => entry.label)),
    height: FIGURE_HEIGHT,
    title: `Cross-validation with ${counted(folds, 'fold')}`,
    description: `${label} at ${counted(lambda.length, 'value')} of lambda. ${chosen[1].label}, and ${chosen[0].label}.`,
  };
  return svgDocument(figure, [
    panel.draw('', [
      element('path', { class: 'bars', d: bars, ...barStyle }),
      element('g', { class: 'chosen' }, marks.join('')),
      element('g', { class: 'errors', fill: COLOURS.data }, dots),
      counts,
    ]),
    legend(entries, BOX.right + MARGIN, BOX.top),
  ]);
}
