// The formulas of the models that have a syntax of their own, and the dots of `update`.
import assert from 'node:assert/strict';
import * as eigenstat from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import type { Draw } from '../support/draw.js';
import { FORMULA_TOKENS, filledIn, table } from '../support/formulas.js';
import { mutated } from '../support/mutate.js';
import { isRefusal, outcome } from '../support/oracles.js';
import { MODEL_CODES, useModel } from '../support/use-model.js';

const { modelFromJSON, update } = eigenstat;

/** Wider models are slow, and show nothing more. */
const MAX_COLUMNS = 12;
const MAX_VARIANCES = 4;

const TOKENS = [...FORMULA_TOKENS, ...'| || ~ ^ . (1|g) Surv( strata( cluster( event= time2= a k'.split(' ')];

const data = table();

// These are written as the rules of the grammar are, so the bar of a formula is a broken bar until the end.
const EFFECTS = ['g', 'g + f', 'g^f', 'n + o^b', '<F>', '<F> + <F>^<F>', '<V>', '0'];
const INSTRUMENTS = ['w ~ z', 'w ~ z + n', 'w + n ~ <T> + z', '<V> ~ <T>', '(w ~ <T>)'];
const GROUPS = ['g', 'n', 'g:f', 'g/f', 'g/f/b', '<F>', '<F>{:|/|+}<F>'];
const SLOPES = ['1', '1', 'x', '0 + x', 'f', '{<N>|<L>|offset(w)|x:w}'];
const SURVIVAL = [
  'Surv(y, b)',
  'Surv(y)',
  'Surv(y - w, y, b)',
  '{|survival::}Surv({<N>|time = <N>|<D>}, {<L>|event = <L>|<N>|<F>})',
  'Surv(<N>, y, <L>{|, type = "counting"|, type = <W>})',
];
const SPECIALS = ['', '', ' + strata(<F>)', ' + strata(g, <F>)', ' + cluster({n|<F>})', ' {*|:|-} {strata|cluster}(f)'];
const CURVES = [
  'a * exp(k * <N>)',
  'a + k * <N>',
  'a * <N> / (k + w)',
  'a + w^k',
  'ifelse(<L>, a, k)',
  'a + <N> + log(k)',
];
const CHANGES = [
  '. ~ .',
  '. ~ . {+|-|*|:} <T>',
  '~ (.)^2',
  'log(.) ~ .',
  '<N> ~ <T> + .',
  '~ <T>',
  '. ~ . ¦ {.|. + o|0}',
];

function somePattern(draw: Draw): [fitter: string, pattern: string, options?: object] {
  const fixed = () => `<T> ¦ ${draw.pick(EFFECTS)}`;
  const random = () =>
    draw.list(1, 2, (k) => `(${k === 0 ? draw.pick(SLOPES) : 1} {¦|¦¦} ${draw.pick(GROUPS)})`).join(' + ');
  const survival = (right: string) => `${draw.pick(SURVIVAL)} ~ ${right}${draw.pick(SPECIALS)}`;
  return draw.either<[string, string, object?]>(
    () => ['feols', `y ~ ${fixed()}`],
    () => ['feols', `y ~ ${draw.oneIn(2) ? fixed() : '<T>'} ¦ ${draw.pick(INSTRUMENTS)}`],
    () => ['feglm', `n ~ ${fixed()}`, { family: 'poisson' }],
    () => ['lmer', `y ~ <T> + ${random()}`],
    () => ['glmer', `n ~ <T> + ${random()}`, { family: 'poisson' }],
    () => ['coxph', survival('<T>')],
    () => [draw.pick(['survfit', 'survdiff']), survival('{g|1|<F>|<F> + <V>}')],
    () => ['nls', `{y|<N>|} ~ ${draw.pick(CURVES)}`, { start: { a: 2, k: 0.5 } }],
    () => [draw.pick(['multinom', 'polr']), '{o|<F>|cbind(n, w, y)} ~ <T>'],
    () => ['mlm', 'cbind(y, <N>) ~ <T>'],
    () => ['glmnet', 'y ~ w + <T>', { nlambda: 5 }],
  );
}

function someFormula(draw: Draw, pattern: string): string {
  const written = filledIn(draw, pattern).replaceAll('¦', '|');
  return draw.oneIn(4) ? mutated(draw, written, TOKENS) : written;
}

export function tryModelSyntax({ draw, show }: Trial) {
  const [fitter, pattern, options] = somePattern(draw);
  const fit = (formula: string) => ({ ...eigenstat })[fitter](formula, data, options);
  show('fitter', fitter);
  const formula = show('formula', someFormula(draw, pattern));
  // The interactions of all the columns have thousands of coefficients, which rightly take time and memory.
  if (/(?<![\w.])\.(?![\w.])/.test(formula) && /[*/:^]|%in%/.test(formula)) return false;
  const model = outcome(() => fit(formula), MODEL_CODES);
  if (isRefusal(model)) return false;
  if (model.names?.length > MAX_COLUMNS) return true;
  if (fitter === 'survdiff') {
    useModel(model, data);
    return true;
  }

  const saved = JSON.stringify(model);
  const opened = modelFromJSON(saved);
  assert.deepEqual(JSON.parse(JSON.stringify(opened)), JSON.parse(saved));
  const variances = JSON.parse(saved).random?.flatMap(({ theta }) => theta).length ?? 0;
  if (variances > MAX_VARIANCES) return true;
  if (draw.oneIn(4)) useModel(model, data);
  if (model.se === undefined) return true;
  const predicted = (some) => outcome(() => some.predict(data), MODEL_CODES);
  assert.deepEqual(predicted(opened), predicted(model));

  // The formula as printed means the same, and so do dots.
  const estimates = ({ names, coefficients }) => [names, coefficients];
  assert.deepEqual(estimates(fit(show('printed', JSON.parse(saved).schema.formula))), estimates(model));
  const same = outcome(() => update(model, '. ~ .', data), ['ERR_FORMULA']);
  if (!isRefusal(same) && same.nobs === model.nobs) assert.equal(same.rank, model.rank);

  const change = show('change', someFormula(draw, draw.pick(CHANGES)));
  outcome(() => update(model, change, data), MODEL_CODES);
  return true;
}
