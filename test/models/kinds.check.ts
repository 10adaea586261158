// Never run: `npm run typecheck` compiles it. Each kind must be taken by the functions that work on it.
import {
  anova,
  avgSlopes,
  type Classifier,
  coefficientPlot,
  drop1,
  type Estimates,
  emmeans,
  glmer,
  linearHypothesis,
  lmer,
  type MixedModel,
  type MultivariateModel,
  mlm,
  modelFromJSON,
  multinom,
  nls,
  polr,
  step,
  update,
  vif,
} from 'eigenstat';
import { expectTypeOf } from 'vitest';

const data = { x: [1, 2, 3], y: [1, 0, 1] };

for (const model of [multinom('y ~ x', data), polr('y ~ x', data)]) {
  expectTypeOf(model).toExtend<Estimates>();
  expectTypeOf(update(model, '. ~ 1', data)).toEqualTypeOf<Classifier>();
  expectTypeOf(step(model, data)).toExtend<Classifier>();
  anova(model, model);
  drop1(model);
  vif(model);
  linearHypothesis(model, 'x = 0');
  coefficientPlot(model);
}

const curve = nls('y ~ a * x', data, { start: { a: 1 } });
anova(curve, update(curve, '. ~ . + b', data, { start: { a: 1, b: 0 } }));
expectTypeOf(update(mlm('cbind(x, y) ~ 1', data), '. ~ 1', data)).toEqualTypeOf<MultivariateModel>();

const mixed = lmer('y ~ x + (1 | g)', data, { reml: false });
for (const model of [mixed, glmer('y ~ x + (1 | g)', data, { family: 'binomial' })]) {
  expectTypeOf(model).toExtend<Estimates>();
  expectTypeOf(model).toExtend<MixedModel>();
  anova(model, model);
  drop1(model);
  emmeans(model, 'x');
  avgSlopes(model, data);
  linearHypothesis(model, 'x = 0');
  coefficientPlot(model);
}
expectTypeOf(update(mixed, '. ~ . - x', data).anova().rows[0].dfResidual).toBeNumber();
const opened = modelFromJSON(mixed.toJSON());
if (opened.kind === 'lmer') {
  expectTypeOf(opened.predict(data, { random: false, unseen: 'population' })).toEqualTypeOf<Float64Array>();
  expectTypeOf(opened.ranef().g.levels).toEqualTypeOf<string[]>();
  expectTypeOf(opened.summary().coefficients[0].df).toEqualTypeOf<number | undefined>();
}
