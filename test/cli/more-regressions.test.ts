import { glm, glmNb, mlm, nls } from 'eigenstat';
import { beforeEach, expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { cellsOf, expectFailure, numbersOf, workplace } from './run.js';

const data = { y: [0, 7, 1, 0, 12, 2, 30, 3], x: [1, 2, 3, 4, 5, 6, 7, 8] };
const csv = `y,x\n${data.y.map((y, i) => `${y},${data.x[i]}\n`).join('')}`;

let attempt: ReturnType<typeof workplace>['attempt'];
beforeEach(() => {
  ({ attempt } = workplace({ 'counts.csv': csv }));
});

const json = (...args) => JSON.parse(attempt([...args, 'counts.csv', '--json']).stdout);
const estimates = ({ coefficients }) => coefficients.map(({ estimate }) => estimate);

function predictions(path: string) {
  const [header, ...rows] = cellsOf(attempt(['predict', path, 'counts.csv']).stdout);
  return { header, rows: numbersOf(rows) };
}

test.each([
  [['--family', 'negative.binomial', '--theta', '2'], { family: 'negative.binomial', theta: 2 }],
  [
    ['--family', 'quasi', '--variance', 'mu', '--link', 'log', '--stream'],
    { family: 'quasi', variance: 'mu', link: 'log' },
  ],
])('glm takes %j', (flags, options) => {
  const printed = json('glm', 'y ~ x', ...flags);
  expect(printed).toMatchObject(options);
  expectClose(estimates(printed), glm('y ~ x', data, options).coefficients, 1e-10);
});

test('glm-nb gives theta', () => {
  const { theta, thetaSe } = glmNb('y ~ x', data);
  expect(json('glm-nb', 'y ~ x')).toMatchObject({ theta, thetaSe, link: 'log', converged: true });
});

test('mlm gives a model for each response, and predict a column', () => {
  const fit = mlm('cbind(y, sqrt(y)) ~ x', data);
  const { responses, models } = json('mlm', 'cbind(y, sqrt(y)) ~ x', '--save', 'mlm.json');
  expect([responses, models.map(estimates)]).toEqual([fit.responses, fit.models.map((one) => [...one.coefficients])]);
  const { header, rows } = predictions('mlm.json');
  expect(header).toEqual(fit.responses);
  expectClose(rows, fit.predict(data).toArray());
});

test('nls takes its start, and saves a curve for predict', () => {
  const model = nls('y ~ a * x^b', data, { start: { a: 1, b: 0.5 } });
  const { stdout } = attempt(['nls', 'y ~ a * x^b', 'counts.csv', '--start', 'a=1,b=0.5', '--save', 'nls.json']);
  expect(stdout.trim()).toBe(String(model.summary()));
  expectClose(predictions('nls.json').rows.flat(), model.predict(data));
  expectFailure(
    attempt(['nls', 'y ~ a * b * x', 'counts.csv', '--start', 'a=1', '--start', 'b=1']),
    'singular gradient',
  );
  expect(attempt(['nls', 'y ~ a * x', 'counts.csv', '--start', 'a=one']).stderr).toContain('NAME=NUMBER');
  expect(attempt(['nls', 'y ~ a * x', 'counts.csv', '--start', 'a=1,a=2']).stderr).toContain('a has two');
});
