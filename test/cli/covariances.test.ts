import { glm, lm } from 'eigenstat';
import { expect, test } from 'vitest';
import { panel, pick } from '../models/covariance/panel.js';
import { expectClose } from '../support/assertions.js';
import { workplace } from './run.js';

const data = panel();
const columns = { ...data, id: data.user.map((user) => 2n ** 62n + BigInt(user)) };
const csvOf = (table) =>
  [Object.keys(table), ...table.y.map((_, i) => Object.values(table).map((column) => column[i]))].join('\n');
const files = { 'panel.csv': csvOf(columns), 'new.csv': csvOf(pick(data, [0, 1])) };
const field = (rows, name) => rows.map((row) => row[name]);

test.each([
  [['--cluster', 'id,day', '--stream'], { cluster: ['user', 'day'] }],
  [['--cluster', 'id'], { cluster: 'user' }],
  [['--vcov', 'HC3', '--stream'], 'HC3'],
  [['--vcov', 'newey-west=3'], { neweyWest: 3 }],
])('lm with %j has the standard errors of the library', (flags, vcov) => {
  const printed = workplace(files).json(['lm', 'y ~ x + arm', 'panel.csv', ...flags]);
  expectClose(field(printed.coefficients, 'stdError'), lm('y ~ x + arm', data, { vcov }).se, 1e-11);
  expect(printed.covariance).toEqual(expect.any(String));
});

test("a glm's ratios and its saved intervals follow its clusters", () => {
  const { run, json } = workplace(files);
  const fit = ['glm', 'hit ~ x', 'panel.csv', '--family', 'binomial', '--cluster', 'user', '--exponentiate'];
  const model = glm('hit ~ x', data, { family: 'binomial', vcov: { cluster: 'user' } });
  expect(run([...fit, '--save', 'model.json'])).toMatch(/clustered by user[\s\S]*exp\(Estimate\) +2\.5 % +97\.5 %/);
  expect(json(fit)).toMatchObject({ exponentiated: true, coefficients: model.tidy({ exponentiate: true }) });
  const { lower } = json(['predict', 'model.json', 'new.csv', '--interval', 'confidence', '--type', 'response']);
  expectClose(lower, model.predictInterval(pick(data, [0, 1]), { type: 'response' }).lower);
});

test.each([
  [['--vcov', 'HC1', '--cluster', 'user'], '--vcov or --cluster'],
  [['--vcov', 'user'], 'For clusters, use --cluster'],
])('%j is a usage error', (flags, words) => {
  const { status, stderr } = workplace(files).attempt(['lm', 'y ~ x', 'panel.csv', ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});
