// What marginal means and slopes need of a fit's rows. Each is found when it is first asked for.
import type { Check } from '../../../checks/check.js';
import type { ModelFrame } from '../../../formula/frame.js';
import { inputUses } from '../../../formula/grid/input-uses.js';
import { completeGrid } from '../../../formula/grid/typical-values.js';
import { requireRoot } from '../../core/covariance/factored.js';
import type { Estimates } from '../../core/estimates.js';
import type { Capabilities, FittedRows } from '../../core/kind.js';
import { remembered } from '../../core/remembered.js';
import { isRankDeficient } from './linear-functions.js';
import { findNullSpace } from './null-space.js';

export function gridCapability({ schema, design, grid }: ModelFrame): Capabilities['grid'] {
  return remembered((check) => completeGrid(check, grid, inputUses(check, schema).values(), design));
}

export function marginCapabilities(estimates: Estimates, rows: FittedRows): Pick<Capabilities, 'grid' | 'nullSpace'> {
  const { design } = rows.frame;
  function* nullSpace(check: Check): ReturnType<typeof findNullSpace> {
    const { weights } = yield* rows.working(check);
    return yield* findNullSpace(check, estimates, requireRoot(check, estimates), design, weights);
  }
  return {
    grid: gridCapability(rows.frame),
    nullSpace: isRankDeficient(estimates) ? remembered(nullSpace) : undefined,
  };
}
