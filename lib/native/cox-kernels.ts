import type { DesignArrays } from './design-kernels.js';
import type { Evaluation } from './likelihood-kernels.js';
import type { Strided } from './strided.js';

export type Ties = 'efron' | 'breslow';

type Optional = Float64Array | undefined;

/** As CoxRows in native/core/survival/cox_rows.h. */
export type CoxRowArrays = readonly [columns: Int32Array, dense: Strided, values: Strided, cells: Int32Array];

/** As CoxTimes in native/core/survival/cox_risk_sets.h. */
export type CoxTimeArrays = readonly [
  ends: Int32Array,
  stop: Float64Array,
  event: Float64Array,
  weights: Optional,
  start: Optional,
  byStart: Int32Array | undefined,
];

/** The indices of RiskSets, in the same header. */
export type RiskSetIndices = readonly [
  events: Int32Array,
  eventEnds: Int32Array,
  chainEnds: Int32Array,
  links: Int32Array,
  reaches: Int32Array,
];

export type RiskSetArrays = readonly [ties: Ties, observed: Float64Array, weights: Optional, ...RiskSetIndices];

/** The kernels of native/binding/cox.cpp. */
export interface CoxKernels {
  coxShape(...design: DesignArrays): { densePlaces: number; places: number; slots: number };
  gatherCoxRows(
    ...args: [
      ...DesignArrays,
      order: Int32Array,
      ends: Int32Array,
      ...CoxRowArrays,
      scales: Float64Array,
      isSigns: Int32Array,
    ]
  ): void;
  informationShares(information: Strided, floors: Float64Array, shares: Float64Array): void;
  whitenCoxRows(
    information: Strided,
    columns: Int32Array,
    kept: Int32Array,
    size: number,
    dense: Strided,
    basis: Strided,
  ): void;
  findRiskSets(...args: [...CoxTimeArrays, ...RiskSetIndices, times: Float64Array, timeEnds: Int32Array]): {
    events: number;
    times: number;
    links: number;
  };
  evaluateCox(
    ...args: [...CoxRowArrays, ...RiskSetArrays, offset: Optional, gross: Float64Array, ...Evaluation]
  ): number;
  coxScores(
    ...args: [
      ...CoxRowArrays,
      ...RiskSetArrays,
      offset: Optional,
      parameters: Float64Array,
      scales: Float64Array,
      scores: Strided,
    ]
  ): void;
  centreCoxPredictor(
    products: Float64Array,
    order: Int32Array,
    ends: Int32Array,
    weights: Optional,
    offset: Optional,
    centre: number | undefined,
    centres: Float64Array,
    eta: Float64Array,
  ): void;
  coxBaseline(
    ...args: [
      ...RiskSetArrays,
      eta: Float64Array,
      timeEnds: Int32Array,
      order: Int32Array,
      logHazards: Float64Array,
      residuals: Optional,
    ]
  ): void;
  coxSurvival(
    times: Float64Array,
    logHazards: Float64Array,
    timeEnds: Int32Array,
    eta: Float64Array,
    strata: Int32Array | undefined,
    at: Float64Array,
    survival: Strided,
  ): void;
  concordance(...args: [...CoxTimeArrays, eta: Float64Array, order: Int32Array, clusters: Int32Array | undefined]): {
    value: number;
    stdError: number;
  };
}
