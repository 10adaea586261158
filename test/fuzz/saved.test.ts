import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { glm, LeastSquares, lm, modelFromJSON } from 'eigenstat';
import { fuzz } from './support/campaign.js';
import type { Draw } from './support/draw.js';
import { FORMULA_TOKENS, ROWS, rightSide, table } from './support/formulas.js';
import { mutated } from './support/mutate.js';
import { isRefusal, outcome, SLIPS } from './support/oracles.js';

const VALUES = [
  ...[
    0,
    1,
    2,
    -1,
    0.5,
    1e-320,
    1e154,
    1.7e308,
    -1.7e308,
    2 ** 31,
    2 ** 32 + 1,
    2 ** 53 - 1,
    null,
    true,
    false,
    [],
    {},
    [[]],
  ],
  ...'NaN Infinity -Infinity lm glm numeric logical text factor ordered none sum helmert poly x g Gamma inverse'.split(
    ' ',
  ),
  ...['', '__proto__', '\n\0'],
];

/** Every place in a JSON value, as its holder and key. */
function placesIn(holder: object): [object, string][] {
  return Object.entries(holder).flatMap(([key, value]) => [
    [holder, key] as [object, string],
    ...(typeof value === 'object' && value !== null ? placesIn(value) : []),
  ]);
}

function editField(draw: Draw, root: object) {
  // By name first, or else the long arrays of numbers would take most edits.
  const places = placesIn(root);
  const name = draw.pick([...new Set(places.map(([, key]) => (/^\d\d/.test(key) ? '0' : key)))]);
  const [holder, key] = draw.pick(places.filter((place) => place[1] === name));
  const value = Reflect.get(holder, key);
  const set = (next: unknown) => Reflect.set(holder, key, structuredClone(next));
  const similar = () => {
    if (typeof value === 'number')
      return draw.pick([value + 1, value - 1, -value, draw.number(), ...VALUES.slice(0, 12)]);
    if (typeof value === 'string') return draw.oneIn(2) ? mutated(draw, value, FORMULA_TOKENS) : rightSide(draw);
    if (Array.isArray(value)) return draw.pick([value.toReversed(), value.slice(1), [...value, ...value.slice(-1)]]);
    return !value;
  };
  draw.either<unknown>(
    () => set(similar()),
    () => set(similar()),
    () => set(draw.pick(VALUES)),
    () => set(Reflect.get(...draw.pick(places))),
    () => (Array.isArray(holder) ? holder.splice(Number(key), 1) : Reflect.deleteProperty(holder, key)),
  );
}

function spoiled(draw: Draw, text: string): string {
  if (draw.oneIn(8)) return mutated(draw, text, [...'{}[]:,"', 'null', '1e400']);
  const root = JSON.parse(text);
  draw.list(1, draw.pick([1, 1, 3]), () => editField(draw, root));
  return JSON.stringify(root);
}

const data = table();

function fitted(draw: Draw) {
  const right = rightSide(draw);
  return draw.either<{ names: readonly string[] }>(
    () => lm(`y ~ ${right}`, data),
    () => lm(`y ~ ${right}`, data, { weights: 'w', offset: 'x' }),
    () => glm(`n ~ ${right}`, data, { family: draw.pick(['poisson', 'quasipoisson', 'Gamma', 'gaussian']) }),
    () => glm(`b ~ ${right}`, data, { family: 'binomial' }),
  );
}

function someModel(draw: Draw): string {
  for (;;) {
    const codes = [
      'ERR_FORMULA',
      'ERR_DATA',
      'ERR_NOT_FINITE',
      'ERR_TOO_LARGE',
      'ERR_VALUE',
      'ERR_NO_CONVERGENCE',
    ] as const;
    const model = outcome(() => fitted(draw), codes);
    if (!isRefusal(model) && model.names.length <= 20) return JSON.stringify(model);
  }
}

fuzz('saved models', 150, ({ draw, show }) => {
  const whole = someModel(draw);
  assert.equal(JSON.stringify(modelFromJSON(show('json', whole))), whole);
  const text = show('json', spoiled(draw, whole));
  const model = outcome(() => modelFromJSON(text), ['ERR_FILE_FORMAT'], /json|schema|model/i);
  if (isRefusal(model)) return false;

  const saved = JSON.stringify(model);
  const reopened = modelFromJSON(saved);
  assert.equal(JSON.stringify(reopened), saved);
  assert.doesNotMatch(inspect(model) + inspect(model.summary()), SLIPS);
  // The model may now want other data, or be a glm.
  const codes = ['ERR_DATA', 'ERR_VALUE'] as const;
  const fit = outcome(() => model.predict(data, { type: 'response' }), codes);
  if (!isRefusal(fit)) assert.deepEqual([fit.length, fit], [ROWS, reopened.predict(data, { type: 'response' })]);
  outcome(() => model.predictInterval(data), codes);
  return true;
});

fuzz('saved LeastSquares states', 200, ({ draw, show }) => {
  const cols = draw.integer(1, 5);
  const row = () => draw.list(cols, cols, () => draw.integer(-3, 3));
  const original = new LeastSquares(cols);
  draw.list(0, 8, () => original.update([row()], [draw.integer(-9, 9)], { weights: [draw.integer(0, 3)] }));
  const text = show('json', spoiled(draw, JSON.stringify(original)));
  const state = outcome(() => LeastSquares.fromJSON(text), ['ERR_FILE_FORMAT'], /json|saved/i);
  if (isRefusal(state)) return false;

  const saved = JSON.stringify(state);
  const reopened = LeastSquares.fromJSON(saved);
  assert.equal(JSON.stringify(reopened), saved);
  const method = show('method', draw.pick(['colpiv-qr', 'qr', 'llt', 'ldlt', 'svd', 'eigen'] as const));
  const codes = ['ERR_SHAPE', 'ERR_VALUE', 'ERR_SINGULAR', 'ERR_NOT_FINITE', 'ERR_TOO_LARGE'] as const;
  const fit = outcome(() => state.fit({ method }), codes, /^(?!.*method to be)/);
  if (!isRefusal(fit)) {
    assert.deepEqual(reopened.fit({ method }), fit);
    assert.ok(fit.rank <= cols || JSON.parse(saved).cols > cols);
    assert.ok(fit.dfResidual >= 0, `dfResidual is ${fit.dfResidual}`);
  }
  // Whether more rows are taken or refused, what is saved next opens.
  outcome(() => state.update([row()], [1]).merge(reopened), codes);
  LeastSquares.fromJSON(JSON.stringify(state));
  return true;
});
