// Reads NIST's Statistical Reference Datasets.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';

/** What NIST certifies of a regression, or of an analysis of variance. */
export type Figures = Partial<Record<'coefficients' | 'se' | 's' | 'rSquared' | 'between' | 'within' | 'f', number[]>>;

export interface Problem {
  readonly name: string;
  readonly formula: string;
  readonly data: Record<string, number[]>;
  readonly certified: Figures;
}

/** Every file's data start on line 61. */
const HEADER_LINES = 60;

const numbersOf = (line: string): number[] => line.trim().split(/\s+/).map(Number);

function readFolder(kind: string) {
  const folder = fileURLToPath(new URL(`nist/${kind}`, import.meta.url));
  return readdirSync(folder)
    .sort()
    .map((file) => {
      const bytes = readFileSync(join(folder, file));
      const lines = String(file.endsWith('.gz') ? gunzipSync(bytes) : bytes)
        .trimEnd()
        .split(/\r?\n/);
      const header = lines.slice(0, HEADER_LINES).join('\n');
      /** The numbers after `label`, on each line that starts with it. */
      const after = (label: string) =>
        [...header.matchAll(new RegExp(`^ *${label} +([-\\d].*)`, 'gm'))].map(([, rest]) => numbersOf(rest));
      return { name: file.split('.')[0], after, rows: lines.slice(HEADER_LINES).map(numbersOf) };
    });
}

export function regressions(): Problem[] {
  return readFolder('regression').map(({ name, after, rows }) => {
    const parameters = after('B\\d+');
    const hasIntercept = after('B0').length > 0;
    const names = parameters.slice(hasIntercept ? 1 : 0).map((_, j) => `x${j + 1}`);
    // A set with one predictor is a polynomial in it.
    const column = (j: number) => rows.map((row) => (row.length === 2 ? row[1] ** (j + 1) : row[j + 1]));
    return {
      name,
      formula: `y ~ ${hasIntercept ? 1 : 0} + ${names.join(' + ')}`,
      data: { y: rows.map(([y]) => y), ...Object.fromEntries(names.map((x, j) => [x, column(j)])) },
      certified: {
        coefficients: parameters.map(([estimate]) => estimate),
        se: parameters.map(([, se]) => se),
        s: after('Standard Deviation')[0],
        rSquared: after('R-Squared')[0],
      },
    };
  });
}

export function analysesOfVariance(): Problem[] {
  return readFolder('anova').map(({ name, after, rows }) => {
    const [[, between, , f]] = after('Between \\w+');
    const [[, within]] = after('Within \\w+');
    return {
      name,
      formula: 'y ~ factor(group)',
      data: { y: rows.map(([, y]) => y), group: rows.map(([group]) => group) },
      certified: { between: [between], within: [within], f: [f], rSquared: after('Certified R-Squared')[0] },
    };
  });
}

/** The correct digits of the worst value: −log₁₀ of its relative error, or where it should be 0 of its magnitude. */
export function correctDigits(values: ArrayLike<number>, certified: readonly number[]): number {
  const errors = certified.map((value, k) => Math.abs(values[k] - value) / (Math.abs(value) || 1));
  // NIST gives 15 digits, and a missing value has none.
  return Math.min(15, Math.max(0, -Math.log10(Math.max(...errors)) || 0));
}
