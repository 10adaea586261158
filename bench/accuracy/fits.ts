// The same figures of one problem, from each program.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type LmMethod, lm, lmStream, type StreamedModel } from 'eigenstat';
import { exactLeastSquares } from '../../test/support/exact.js';
import { benchPath, type Command, execute } from '../harness/processes.js';
import { blasEnvironment } from '../peers/blas.js';
import { rscripts } from '../peers/find.js';
import type { Figures, Problem } from './nist.js';

/** At the default of 1e-7, R and eigenstat both take one of Filip's powers for dependent. */
const tol = 1e-12;

const R: Command = { program: rscripts()[0], args: [], env: blasEnvironment(1) };

function figuresOf(model: StreamedModel): Figures {
  const [{ sumSq, statistic }] = model.anova().rows;
  return {
    coefficients: [...model.coefficients],
    se: [...model.se],
    s: [model.s],
    rSquared: [model.summary().rSquared],
    between: [sumSq],
    within: [model.deviance],
    f: [statistic],
  };
}

export function byLm({ formula, data }: Problem, method?: LmMethod): Figures {
  return figuresOf(lm(formula, data, { method, tol }));
}

export async function byLmStream({ formula, data }: Problem): Promise<Figures> {
  return figuresOf(await lmStream(formula, () => [data], { tol }));
}

/** What is left of the digits once the data are doubles, since nothing else is rounded. */
export function byExactArithmetic({ data: { y, ...predictors }, certified }: Problem): Figures {
  const columns = Object.values(predictors);
  if (columns.length !== certified.coefficients?.length) columns.unshift(y.map(() => 1));
  const rows = y.map((_, i) => columns.map((column) => column[i]));
  return { coefficients: exactLeastSquares(rows, y).coefficients };
}

export async function byR({ formula, data }: Problem): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), 'eigenstat-bench-'));
  try {
    // In binary, so that R gets the same doubles.
    const file = join(folder, 'columns');
    writeFileSync(file, Float64Array.from(Object.values(data).flat()));
    const { stdout } = await execute(R, [
      benchPath('accuracy/fit.R'),
      file,
      Object.keys(data).join(),
      formula,
      `${tol}`,
    ]);
    const lines = stdout.trim().split('\n');
    return Object.fromEntries(
      lines.map((line) => line.split(' ')).map(([name, ...values]) => [name, values.map(Number)]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Undefined where R does not run. */
export async function versionOfR(): Promise<string | undefined> {
  const report = await execute(R, [benchPath('peers/version.R'), 'base']).catch(() => undefined);
  return report?.stdout.split('\n')[0];
}
