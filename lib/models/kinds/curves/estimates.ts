import type { SurvivalCurve } from './model.js';

/** The vectors of a curve, in the order of the columns that the kernels write. */
export const POINT_COLUMNS = ['time', 'atRisk', 'events', 'censored', 'survival', 'se', 'lower', 'upper'] as const;
export type PointColumn = (typeof POINT_COLUMNS)[number];

/** All that survival curves have, fitted or saved. */
export interface CurveEstimates {
  readonly formula: string;
  /** As R prints it. */
  readonly call: string;
  readonly level: number;
  /** How many rows were dropped for missing values. */
  readonly omitted: number;
  readonly warnings: readonly string[];
  readonly curves: readonly SurvivalCurve[];
}

export function byColumn<Value>(make: (column: PointColumn, j: number) => Value): Record<PointColumn, Value> {
  return Object.fromEntries(POINT_COLUMNS.map((column, j) => [column, make(column, j)])) as Record<PointColumn, Value>;
}
