import { withCommas } from '../../lib/common/commas.js';
import { counted } from '../../lib/plot/svg.js';
import type { Machine } from '../harness/machine.js';
import { type Cliff, MIN_SHARE_OF_NEIGHBOUR, MIN_SHARE_OF_ONE_THREAD } from '../sweep/cliffs.js';
import { type Growth, MAX_MEMORY_FACTOR, MAX_TIME_FACTOR, ROW_FACTOR } from '../sweep/growth.js';
import { SECOND_LOOKS, type Series } from '../sweep/series.js';
import { SHAPES, SIZES } from '../sweep/shapes.js';
import type { SweepResult } from '../sweep/sweep.js';
import type { Variants } from '../sweep/variants.js';
import { duration, giga, megabytes, percent, table } from './format.js';

export function formatSweepHeader({ cpu, cores, platform }: Machine, { built, notBuilt }: Variants): string {
  const skipped =
    notBuilt.length > 0 ? ` (not built: ${notBuilt.join(', ')}; see npm run build -- --all-variants)` : '';
  const [ofNeighbour, ofOneThread] = [MIN_SHARE_OF_NEIGHBOUR, MIN_SHARE_OF_ONE_THREAD].map(percent);
  return table([
    ['CPU', `${cpu}, ${cores} logical cores, ${platform}`],
    ['Variants', `${built.join(', ')}${skipped}`],
    ['Rates', 'the best of a few runs, or one run of a slow call, under each count of threads'],
    [
      'Cliffs',
      `! marks a rate under ${ofNeighbour} of that at the size before or at n + 1, or under ${ofOneThread} of one thread's, after ${SECOND_LOOKS} more measurements`,
    ],
    [
      'Growth',
      `linear where ${ROW_FACTOR} times the rows take at most ${MAX_TIME_FACTOR} times the time and ${MAX_MEMORY_FACTOR} times the memory`,
    ],
  ]).join('\n');
}

export function formatSweep(result: SweepResult): string {
  const { name, unit, variant, series, growth } = result;
  const lines = [
    ...rateTable(result),
    ...series.flatMap(({ shape, points, cap }) =>
      cap ? `Cap: ${shape} stops at n = ${withCommas(points[points.length - 1].size)}, as ${cap}` : [],
    ),
    ...describeCliffs(result).map((cliff) => `CLIFF: ${cliff}`),
    ...(growth ? describeGrowth(growth) : []),
  ];
  return [`${name}, ${variant}, in ${unit}`, ...lines.map((line) => `  ${line}`)].join('\n');
}

export function formatSweepSummary(results: readonly SweepResult[]): string {
  const title = ({ name, variant }: SweepResult) => `${name}, ${variant}`;
  const cliffs = results.flatMap((result) => describeCliffs(result).map((cliff) => `  ${title(result)}, ${cliff}`));
  const grown = results.filter(({ growth }) => growth !== undefined);
  return [
    cliffs.length === 0 ? 'No cliff.' : `${counted(cliffs.length, 'cliff')}:`,
    ...cliffs,
    ...grown.map((result) => `${title(result)}: growth is ${result.growth?.isLinear ? 'linear' : 'NOT LINEAR'}.`),
  ].join('\n');
}

function rateTable({ threadCounts, series }: SweepResult): string[] {
  const row = (first: string, cell: (one: Series, column: number) => string): string[] => [
    first,
    ...series.flatMap((one) => threadCounts.map((_, column) => cell(one, column))),
  ];
  const sizes = SIZES.filter((_, k) => series.some(({ points }) => k < points.length));
  const rows = [
    row('', ({ shape }, column) => (column === 0 ? `${shape} ` : '')),
    row('', ({ shape }, column) => (column === 0 ? `${SHAPES[shape].formula} ` : '')),
    row('n', (_, column) => `${threadCounts[column]} thr. `),
    ...sizes.map((size) => row(withCommas(size), (one, column) => rateCell(one, size, column))),
  ];
  return table(rows, [...rows[0].keys()]);
}

function rateCell({ points, cliffs }: Series, size: number, column: number): string {
  const point = points.find((candidate) => candidate.size === size);
  const isCliff = cliffs.some((cliff) => cliff.size === size && cliff.column === column);
  return point ? `${giga(point.rates[column])}${isCliff ? '!' : ' '}` : '';
}

function describeCliffs({ series, threadCounts }: SweepResult): string[] {
  const describe = ({ size, column, share, neighbour }: Cliff): string => {
    const other = neighbour === undefined ? 'on one thread' : `at n = ${withCommas(neighbour)}`;
    return `n = ${withCommas(size)}, ${counted(threadCounts[column], 'thread')}: ${percent(share)} of the rate ${other}`;
  };
  return series.flatMap(({ shape, cliffs }) => cliffs.map((cliff) => `${shape}, ${describe(cliff)}`));
}

function describeGrowth({ cols, usual, large, isLinear }: Growth): string[] {
  const factor = (key: 'seconds' | 'bytes') => (usual[key] > 0 ? `${(large[key] / usual[key]).toFixed(1)}×` : '');
  const rows = [
    ['Growth', 'time', 'extra memory'],
    ...[usual, large].map(({ rows, seconds, bytes }) => [
      `${withCommas(rows)} × ${withCommas(cols)}`,
      duration(seconds),
      megabytes(bytes),
    ]),
    [isLinear ? 'linear' : 'NOT LINEAR', factor('seconds'), factor('bytes')],
  ];
  return table(rows, [1, 2]);
}
