import { range } from 'd3-array';
import { LIMITS } from '../../examples/server/limits.mjs';

export interface BadBody {
  readonly name: string;
  readonly text: string;
  readonly status: number;
  readonly code: string;
}

const GOOD = { formula: 'y ~ x', data: { x: [1, 2, 3], y: [2, 3, 7] } };
const changed = (change: object): string => JSON.stringify({ ...GOOD, ...change });
const withX = (x: unknown): string => changed({ data: { ...GOOD.data, x } });
const withLevels = (rows: number, levels: number): string =>
  changed({ data: { x: range(rows).map((i) => `${i % levels}`), y: range(rows).map((i) => i % 7) } });

const CASES: [name: string, text: string, status: number, code: string][] = [
  ['no body', '', 400, 'ERR_BODY'],
  ['cut-off JSON', changed({}).slice(0, -5), 400, 'ERR_BODY'],
  ['null', 'null', 400, 'ERR_BODY'],
  ['a misspelt field', changed({ famliy: 'poisson' }), 400, 'ERR_BODY'],
  ['a column that is no array', withX({ length: 1e9 }), 400, 'ERR_BODY'],
  ['a formula that is no text', changed({ formula: 7 }), 400, 'ERR_BODY'],
  ['a formula of unknown cost', changed({ formula: 'y ~ poly(x, 2)' }), 400, 'ERR_BODY'],
  ['too many bytes', changed({}).padEnd(LIMITS.bodyBytes + 100_000), 413, 'ERR_TOO_LARGE'],
  ['too long a level', withX(['a'.repeat(101), 'b', 'b']), 413, 'ERR_TOO_LARGE'],
  ['too many columns', withLevels(2000, 2000), 413, 'ERR_TOO_LARGE'],
  ['too many cells', withLevels(10_000, 900), 413, 'ERR_TOO_LARGE'],
  ['an unknown column', changed({ formula: 'y ~ z' }), 422, 'ERR_FORMULA'],
  ['an unknown family', changed({ family: 'normal' }), 422, 'ERR_VALUE'],
  ['a response out of range', changed({ family: 'binomial' }), 422, 'ERR_DATA'],
  ['a short column', withX([1, 2]), 422, 'ERR_DATA'],
  ['mixed cells', withX([1, 'two', {}]), 422, 'ERR_DATA'],
  ['log(0)', changed({ formula: 'y ~ log(x)', data: { ...GOOD.data, x: [0, 1, 2] } }), 422, 'ERR_NOT_FINITE'],
];

/** Requests for a fit that the service refuses, and how. */
export const BAD_BODIES: readonly BadBody[] = CASES.map(([name, text, status, code]) => ({ name, text, status, code }));
