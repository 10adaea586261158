// Counts the correct digits on NIST's reference data, beside R's, and prints the tables of docs/accuracy.md.
import { byExactArithmetic, byLm, byLmStream, byR, versionOfR } from './accuracy/fits.js';
import { analysesOfVariance, correctDigits, type Figures, type Problem, regressions } from './accuracy/nist.js';
import { describeMachine } from './harness/machine.js';

const FAST_LM_METHODS = [0, 1, 2, 3, 4, 5] as const;

/** Of the worst of the fits; rounded down, so that no digit is claimed that is not there. */
function digits({ certified }: Problem, figure: keyof Figures, ...fits: Figures[]): string {
  const least = Math.min(...fits.map((fit) => correctDigits(fit[figure] ?? [], certified[figure] ?? [Number.NaN])));
  return (Math.floor(least * 10) / 10).toFixed(1);
}

function printTable(title: string, headings: string[], rows: string[][]): void {
  const lines = [['set', ...headings], ['---', ...headings.map(() => '---:')], ...rows];
  console.log(`${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

async function fitAll(problems: Problem[]) {
  const fits = [];
  for (const problem of problems) fits.push({ problem, ours: byLm(problem), r: await byR(problem) });
  return fits;
}

function pairs(fits: Awaited<ReturnType<typeof fitAll>>, figures: (keyof Figures)[]): string[][] {
  return fits.map(({ problem, ours, r }) => [
    problem.name,
    ...figures.map((figure) => `${digits(problem, figure, ours)} / ${digits(problem, figure, r)}`),
  ]);
}

const version = await versionOfR();
if (version === undefined) {
  console.error('This needs R: apt-get install r-base-core, or name its Rscript in EIGENSTAT_BENCH_RSCRIPT.');
  process.exit(1);
}

const fitted = await fitAll(regressions());
const coefficients = fitted.map(async ({ problem, ours, r }) => [
  problem.name,
  digits(problem, 'coefficients', byExactArithmetic(problem)),
  digits(problem, 'coefficients', r),
  digits(problem, 'coefficients', ours),
  digits(problem, 'coefficients', ...FAST_LM_METHODS.map((method) => byLm(problem, method))),
  digits(problem, 'coefficients', await byLmStream(problem)),
]);
printTable(
  'Coefficients',
  ['exact', "R's `lm`", '`lm`', 'worst of methods 0 to 5', '`lmStream`'],
  await Promise.all(coefficients),
);
printTable(
  'Summaries, ours / R',
  ['standard errors', 'residual standard error', 'R²'],
  pairs(fitted, ['se', 's', 'rSquared']),
);
printTable(
  'Analysis of variance, ours / R',
  ['between groups', 'within groups', 'F', 'R²'],
  pairs(await fitAll(analysesOfVariance()), ['between', 'within', 'f', 'rSquared']),
);

const { cpu, variant, node } = describeMachine();
console.log(`Measured on ${cpu} (${variant}), with Node ${node} and R ${version}.`);
