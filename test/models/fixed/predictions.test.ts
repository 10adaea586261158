import { readFileSync } from 'node:fs';
import { feols, fepois, modelFromJSON } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectRefusal, expectWithin } from '../../support/assertions.js';
import { panel, rowOf } from './panel.js';

const data = panel();

describe.each([
  ['fitted', (model) => model],
  ['saved', (model) => modelFromJSON(JSON.stringify(model))],
  ['compact', (model) => modelFromJSON(model.toJSON({ compact: true }))],
])('a %s model', (_, keep) => {
  const fitted = feols('y ~ x | worker + firm | price ~ z', data, { vcov: { cluster: 'worker' } });
  const model = keep(fitted);
  const row = { x: 1, price: 2, worker: 4, firm: 'a1' };

  test('predicts from the slopes and the effects, without the instruments', () => {
    const { worker, firm } = model.fixef();
    expect(firm[data.firm[0]]).toBe(0);
    expectClose(model.predict([row]), [model.coef.x + 2 * model.coef.fit_price + worker[4] + firm.a1]);
    expect([model.firstStageF, model.bic()]).toEqual([fitted.firstStageF, fitted.bic()]);
  });

  test('takes an id in any form, and gives NaN where one is missing', () => {
    const [expected] = model.predict([row]);
    for (const id of ['4', 4n]) expectClose(model.predict([{ ...row, worker: id }]), [expected]);
    expectClose(model.predict([{ ...row, firm: null }, row, { ...row, x: null }]), [Number.NaN, expected, Number.NaN]);
    expect(model.predict([])).toHaveLength(0);
  });

  test.each([
    [{ worker: 999 }, "'999' in row 1"],
    [{ firm: 'b1' }, 'not identified'],
  ])('refuses %o, or gives it NaN', (change, mention) => {
    const rows = [row, { ...row, ...change }];
    expectRefusal(() => model.predict(rows), 'ERR_DATA', 'row 1', mention);
    expect(Array.from(model.predict(rows, { unseen: 'missing' }), Number.isNaN)).toEqual([false, true]);
  });

  test('of counts predicts means, with the offset', () => {
    const counts = fepois('count ~ x + offset(log(w)) | firm^year', data);
    expectClose(keep(counts).predict(data), counts.fittedValues, 1e-10);
    expectClose(keep(counts).predict(data, { type: 'link' }), counts.predict().map(Math.log), 1e-10);
  });
});

test('an effect may be of any type, or an expression that learns from the data', () => {
  const given = {
    ...data,
    day: data.year.map((year) => new Date(Date.UTC(year, 0, 2))),
    id: data.worker.map((worker) => 2n ** 53n + BigInt(worker % 2)),
    code: data.worker.map((worker) => 1e5 * (worker % 3)),
    name: data.x.map((x) => (x > 0 ? '__proto__' : 'toString')),
  };
  const model = feols('y ~ x | day + id + code + name + cut(z, 2) + (w > 1)', given);
  expect(Object.values(model.fixef()).map(Object.keys)).toEqual([
    ['2020-01-02', '2021-01-02', '2022-01-02', '2023-01-02'],
    ['9007199254740992', '9007199254740993'],
    ['0', '100000', '200000'],
    ['__proto__', 'toString'],
    [expect.any(String), expect.any(String)],
    ['FALSE', 'TRUE'],
  ]);
  expectClose(modelFromJSON(JSON.stringify(model)).predict([rowOf(given, 5)]), [model.fittedValues[5]], 1e-10);
});

test('combined levels that would share a name stay apart', () => {
  const given = { a: ['p_q', 'p_q', 'p', 'p'], b: ['r', 'r', 'q_r', 'q_r'], y: [1, 3, 5, 7] };
  const model = feols('y ~ 1 | a^b', given);
  expect(model.fixef()).toEqual({ 'a^b': { '["p_q","r"]': 2, '["p","q_r"]': 6 } });
  expectClose(model.predict(given), [2, 2, 6, 6]);
});

describe.each([
  ['feols', () => feols('y ~ x | firm^grade + year | price ~ z', data, { vcov: { cluster: 'year' } })],
  ['feglm', () => fepois('count ~ x + offset(log(w)) | firm + year', data)],
])('a stored %s model', (kind, fit) => {
  const text = readFileSync(new URL(`../stored/${kind}-version-2.json`, import.meta.url), 'utf8');

  test('still opens', () => {
    const [opened, model] = [modelFromJSON(text), fit()];
    expect([opened.kind, String(opened)]).toEqual([kind, String(model)]);
    expectWithin(opened.predict(data), model.fittedValues, 1e-8);
    expectRefusal(() => opened.predict(), 'ERR_VALUE', 'expected data');
  });

  test.each([
    ['values', []],
    ['free', [0]],
    ['levels', ['a', 'a']],
    ['groups', [7]],
    ['groups', []],
  ])('is refused with %s of %j', (field, value) => {
    const json = JSON.parse(text);
    json.effects[0][field] = value;
    expectRefusal(() => modelFromJSON(json), 'ERR_FILE_FORMAT', `effects[0].${field}`);
  });
});
