import type { Check } from '../../checks/check.js';
import { inSlices } from '../../data/slices.js';
import type { ModelFrame } from '../../formula/frame.js';
import type { NewRows } from '../../formula/new-rows.js';
import { UNSEEN_POLICIES } from '../../formula/operands.js';
import { type Matrix, matrixOf } from '../../matrix/matrix.js';
import { newLayout } from '../../matrix/storage.js';
import { requireHeap } from '../../native/room.js';
import { part, pause, type Steps } from '../../native/steps.js';
import type { Strided } from '../../native/strided.js';
import type { ModelKind } from '../core/kind.js';
import { newRowsOf } from '../core/prediction.js';
import { padded } from '../core/rows.js';
import type { ClassEstimates } from './estimates.js';

/** Returns a new column-major matrix, with a column for each class. */
export type ClassValues<Own> = (check: Check, estimates: Own, rows: NewRows) => Steps<Strided>;

/** The most probable class of each row. A tie goes to the first class. */
function* likeliest(check: Check, classes: readonly string[], { data, rows }: Strided): Steps<(string | null)[]> {
  requireHeap(check, 'the predicted classes', rows * Float64Array.BYTES_PER_ELEMENT);
  const labels: (string | null)[] = [];
  yield* inSlices(rows, (from, to) => {
    for (let i = from; i < to; i++) {
      let best = 0;
      for (let k = 1; k < classes.length; k++) if (data[k * rows + i] > data[best * rows + i]) best = k;
      labels.push(Number.isNaN(data[i]) ? null : classes[best]);
    }
  });
  return labels;
}

/** Under `missing: 'exclude'`, the rows that were left out get NaN. */
function* withExcludedRows(check: Check, frame: ModelFrame, values: Strided): Steps<Strided> {
  if (frame.missing !== 'exclude') return values;
  const { data, rows, cols } = values;
  const all = newLayout(check, rows + frame.omitted.length, cols);
  for (let k = 0; k < cols; k++) {
    all.data.set(padded(frame, data.subarray(k * rows, (k + 1) * rows)), k * all.rows);
    yield* pause();
  }
  return all;
}

export function classPrediction<Own extends ClassEstimates>(
  links: ClassValues<Own>,
  probabilities: ClassValues<Own>,
): ModelKind<Own>['predict'] {
  return {
    options: ['type', 'unseen'],
    columns: ({ classes }) => classes,
    *run({ check, options, isAsync }, estimates, data): Steps<Matrix | (string | null)[]> {
      const type = check.choice('type', options.type, ['response', 'link', 'class']);
      const unseen = check.choice('unseen', options.unseen, UNSEEN_POLICIES);
      const { frame, classes } = estimates;
      const rows =
        data === undefined
          ? frame
          : yield* part(0, 0.5, newRowsOf(check, estimates, data, { isAsync, unseen, allowsMatrixOffset: true }));
      if (rows === undefined)
        throw check.error('ERR_VALUE', 'expected data, since a saved model has no rows of its own');
      const found = yield* part(0.5, 1, (type === 'link' ? links : probabilities)(check, estimates, rows));
      const values = rows === frame ? yield* withExcludedRows(check, frame, found) : found;
      return type === 'class' ? yield* likeliest(check, classes, values) : matrixOf(values);
    },
  };
}
