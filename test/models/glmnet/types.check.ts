// Never run: `npm run typecheck` compiles it.
import { type CrossValidation, cvGlmnet, glmnet, modelFromJSON, type Path } from 'eigenstat';
import { SparseMatrix } from 'eigenstat/sparse';
import { expectTypeOf } from 'vitest';

const x = SparseMatrix.identity(3);

expectTypeOf(glmnet('y ~ x', { x: [1], y: [2] }, { penaltyFactor: { x: 2 } })).toEqualTypeOf<Path>();
expectTypeOf(
  glmnet(x, ['no', 'yes', 'no'], { family: 'binomial' }).predict(x, { lambda: 1 }),
).toEqualTypeOf<Float64Array>();
expectTypeOf(cvGlmnet.async([[1]], [1], { seed: 1, onProgress() {} })).toEqualTypeOf<Promise<CrossValidation>>();

const opened = modelFromJSON('');
if (opened.kind === 'glmnet') expectTypeOf(opened.predict(x, { lambda: 1 })).toEqualTypeOf<Float64Array>();
if (opened.kind === 'cvGlmnet') opened.predict([{ x: 1 }], { lambda: 'min' });
// @ts-expect-error: only a cross-validation has chosen a penalty
if (opened.kind === 'glmnet') opened.coefAt('min');
