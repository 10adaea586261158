import type { Command } from 'commander';
import { factor } from '../../data/factor.js';
import { POINT_COLUMNS } from '../../models/kinds/curves/estimates.js';
import type { CurveValues, SurvivalCurves } from '../../models/kinds/curves/model.js';
import { type SurvdiffOptions, survdiff } from '../../models/kinds/curves/survdiff.js';
import { type SurvfitOptions, survfit } from '../../models/kinds/curves/survfit.js';
import { BAND_SCALES } from '../../native/survival-kernels.js';
import { covarianceOption } from '../covariance-flags.js';
import { withCsvFlags } from '../csv-flags.js';
import { deliver, deliverAll } from '../destinations.js';
import { UsageError } from '../failure.js';
import { jsonPieces } from '../json.js';
import { readRows } from '../model-files.js';
import { type ModelFlags, rowsCommand, withWeightsFlag } from '../model-flags.js';
import { tellUnprintedWarnings } from '../model-report.js';
import { choice, examples, finite, finiteList, fraction, list, withCommonFlags } from '../options.js';
import { tellWarnings, textPieces } from '../output.js';
import { stage } from '../progress.js';
import { OUT_HELP, resultPieces } from '../table-output.js';

interface SurvfitFlags extends ModelFlags, Pick<SurvfitOptions, 'level' | 'confType'> {
  readonly times?: readonly number[];
  readonly extend?: boolean;
}

const EXAMPLE = 'Surv(days, left) ~ plan';

/** One table of all the curves, whose first column names them unless there are no groups. */
function* curvePieces(curves: readonly CurveValues[], path: string | undefined): Generator<string> {
  for (const [k, curve] of curves.entries()) {
    const points = POINT_COLUMNS.map((column) => curve[column]);
    const table =
      curve.name === ''
        ? { names: POINT_COLUMNS, columns: points }
        : {
            names: ['group', ...POINT_COLUMNS],
            columns: [factor(Array.from(curve.time, () => curve.name.trimEnd())), ...points],
          };
    yield* resultPieces({ ...table, rowNames: undefined }, path, k === 0);
  }
}

/** @param shown The curves at the times that were asked for. */
function curvesJson(
  { curves, level, nobs, warnings }: SurvivalCurves,
  shown: readonly CurveValues[],
): Iterable<string> {
  return jsonPieces({ curves: curves.map((curve, k) => ({ ...curve, ...shown[k] })), level, nobs, warnings });
}

async function runSurvfit(formula: string, paths: string[], flags: SurvfitFlags): Promise<void> {
  const { weights, subset, timeZone, level, confType, times, extend, json, save, plot, out } = flags;
  if (extend && times === undefined) throw new UsageError('expected --extend only together with --times');
  const options = { weights, subset, timeZone, level, confType, vcov: covarianceOption(flags) };
  const data = await readRows(formula, paths, flags);
  const fit = await survfit.async(formula, data, { ...options, onProgress: stage('Fitting') });
  const summary = times && fit.summary({ times, extend });
  const shown = (summary ?? fit).curves;
  tellUnprintedWarnings(fit.warnings, flags);
  return deliverAll(
    [
      [save, () => [`${JSON.stringify(fit)}\n`]],
      [plot, () => [fit.plot()]],
      [out, () => curvePieces(shown, out)],
    ],
    () => (json ? curvesJson(fit, shown) : textPieces(String(summary ?? fit))),
  );
}

async function runSurvdiff(
  formula: string,
  paths: string[],
  flags: ModelFlags & Pick<SurvdiffOptions, 'rho'>,
): Promise<void> {
  const { subset, timeZone, rho } = flags;
  const data = await readRows(formula, paths, flags);
  const test = await survdiff.async(formula, data, { subset, timeZone, rho, onProgress: stage('Testing') });
  if (!flags.json) return deliver(textPieces(String(test)));
  tellWarnings(test.warnings);
  return deliver([`${JSON.stringify(test)}\n`]);
}

export function addSurvfit(program: Command): void {
  const command = withWeightsFlag(rowsCommand(program, 'survfit', EXAMPLE))
    .summary('estimate Kaplan–Meier survival curves')
    .description("Estimate a Kaplan–Meier curve for each group, and print their medians as R's survfit does.")
    .option('--level <share>', 'of the intervals (default: 0.95)', fraction)
    .addOption(choice('--conf-type <scale>', 'on which an interval is symmetric; log by default', BAND_SCALES))
    .addOption(choice('--vcov <type>', "Greenwood's standard errors, or robust ones", ['classical', 'HC0']))
    .option('--cluster <column>', 'cluster the standard errors by this column', list)
    .option('--times <a,b>', 'give the curves at these times, in place of the medians or of every point', finiteList)
    .option('--extend', "keep the times that lie after a curve's end")
    .option('--out <file>', `write a table of the curves: ${OUT_HELP}`)
    .option('--plot <file.svg>', 'draw the curves, with their bands and the numbers at risk')
    .option('--save <curves.json>', 'save the curves, for modelFromJSON')
    .addHelpText(
      'after',
      examples(
        `eigenstat survfit "${EXAMPLE}" accounts.csv --plot churn.svg`,
        `eigenstat survfit "${EXAMPLE}" accounts.csv --times 30,90,365 --out retention.csv`,
      ),
    );
  withCsvFlags(withCommonFlags(command)).action(runSurvfit);
}

export function addSurvdiff(program: Command): void {
  const command = rowsCommand(program, 'survdiff', EXAMPLE)
    .summary('compare survival curves by the log-rank test')
    .description("Test whether groups have one survival curve, and print the result as R's survdiff does.")
    .option('--rho <power>', 'weight each event by survival to this power; 1 stresses early ones (default: 0)', finite)
    .addHelpText('after', examples(`eigenstat survdiff "${EXAMPLE} + strata(region)" accounts.csv`));
  withCsvFlags(withCommonFlags(command)).action(runSurvdiff);
}
