// Never run: `npm run typecheck` compiles it.
import { glm, glmStream, lm, lmStream, type Matrix, modelFromJSON, multinom } from 'eigenstat';
import { expectTypeOf } from 'vitest';

const data = { x: [1, 2, 3], y: [1, 0, 1] };

expectTypeOf(lm('y ~ x', data).kind).toEqualTypeOf<'lm'>();
expectTypeOf(glm('y ~ x', data).kind).toEqualTypeOf<'glm'>();
expectTypeOf((await lmStream('y ~ x', () => [data])).kind).toEqualTypeOf<'lm'>();
expectTypeOf((await glmStream('y ~ x', () => [data], { family: 'binomial' })).kind).toEqualTypeOf<'glm'>();

const saved = modelFromJSON(lm('y ~ x', data).toJSON({ compact: true }));

// Programs that were written before there was a `kind` do not test it.
expectTypeOf(saved.summary().rSquared).toEqualTypeOf<number>();
expectTypeOf(saved.predictInterval(data).lower).toEqualTypeOf<Float64Array>();

if (saved.kind === 'lm') expectTypeOf(saved.s).toEqualTypeOf<number>();
if (saved.kind === 'glm') expectTypeOf(saved.dispersion).toEqualTypeOf<number>();
if (saved.kind === 'polr') expectTypeOf(saved.predict(data)).toEqualTypeOf<Matrix>();
expectTypeOf(saved.predict(data)).toEqualTypeOf<Float64Array>();
expectTypeOf(multinom('y ~ x', data).predict(data, { type: 'class' })).toEqualTypeOf<(string | null)[]>();
expectTypeOf(saved).not.toHaveProperty('dispersion');

expectTypeOf(saved.predict.async(data, { unseen: 'missing' })).toEqualTypeOf<Promise<Float64Array>>();
expectTypeOf((await saved.confint.async(0.9, { method: 'wald', terms: ['x'] })).lower).toEqualTypeOf<Float64Array>();
expectTypeOf((await glm('y ~ x', data).anova.async()).rows[0].residualDf).toEqualTypeOf<number>();
