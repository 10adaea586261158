import { anova, emmeans, glm, glmNb, lm, multinom, polr, step } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { reference } from '../../support/reference.js';
import { randomVector } from '../../support/samples.js';

const { data, ...expected } = reference('selection/combinations');

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 4));

function expectPath({ steps }: ReturnType<typeof step>, path: { steps: string[]; aic: number[] }): void {
  expect(steps.rows.map((row) => row.step)).toEqual(path.steps);
  expect(steps.rows.map((row) => row.aic)).toEqual(close(path.aic));
}

describe('step reads the response of the rows that it compares', () => {
  test('successes and failures, at every step', () => {
    const model = glm('cbind(won, trials - won) ~ u + v', data, { family: 'binomial' });
    expectPath(step(model, data, { scope: '~ x + z + u + v' }), expected.counts);
  });

  test('two classes held as numeric text, at every step', () => {
    const model = glm('code ~ u + offset(v)', data, { family: 'binomial', link: 'cloglog' });
    expectPath(step(model, data, { scope: '~ x + z + u + trials' }), expected.codes);
  });

  test('ordered classes, with the rows in another order', () => {
    const reversed = Object.fromEntries(Object.entries<unknown[]>(data).map(([name, all]) => [name, all.toReversed()]));
    expectPath(step(polr('grade ~ u', data), reversed as typeof data, { scope: '~ x + z + u' }), expected.polr);
  });

  test.each([
    ['polr', polr],
    ['multinom', multinom],
  ])('%s, where a candidate has missing values', (_, fit) => {
    const last = step(fit('grade ~ 1', data), data, { scope: '~ x + z + gappy', direction: 'forward' });
    expect(last.steps.rows.map((row) => row.step)).toEqual(['', '+ x', '+ z']);
    expect(last.deviance).toBeCloseTo(fit('grade ~ x + z', data).deviance, 8);
    expect(last.warnings.join()).toContain('judged on 77 of the 80 rows');
  });
});

test('step codes each candidate of a polr from its own formula, as R does', () => {
  const last = step(polr('grade ~ u:x + side:x', data), data, { scope: '~ . + side + z + v' });
  expectPath(last, expected.recoded);
  expect(last.warnings.join()).not.toContain('additions were judged');
});

describe('anova of binomial counts', () => {
  const fit = (formula: string, weights?: string) => glm(formula, data, { family: 'binomial', weights });
  const smaller = fit('cbind(won, trials - won) ~ 1');

  test('takes the trials for weights', () => {
    const larger = fit('I(won / trials) ~ x', 'trials');
    const { rows, warnings } = anova(smaller, larger);
    expect(rows[1].statistic).toBeCloseTo(smaller.deviance - larger.deviance, 8);
    expect(warnings).toEqual([]);
    expect(anova(smaller, fit('cbind(2 * won, 2 * (trials - won)) ~ x')).warnings.join()).toContain(
      'different weights',
    );
  });

  test('names the row in which a later column of the response differs', () => {
    const changed = { ...data, count: data.count.with(5, 99) };
    const [one, other] = [data, changed].map((rows) => multinom('cbind(won, trials, count) ~ x', rows));
    expect(() => anova(one, other)).toThrow('in fitted row 5 they differ');
  });
});

test('marginal means have no standard errors where a level of an absorbed factor leaves HC3 undefined', () => {
  const rows = 3000;
  const town = Array.from({ length: rows }, (_, i) => (i === 0 ? 'alone' : `town ${i % 50}`));
  const towns = { y: randomVector(rows), town, arm: town.map((_, i) => (i % 7 < 3 ? 'a' : 'b')) };
  const model = lm('y ~ arm + town', towns);
  const means = emmeans(model, 'arm', { vcov: 'HC3' });
  expect(means.rows.map((row) => row.estimate)).toEqual(emmeans(model, 'arm').rows.map((row) => row.estimate));
  expect(means.rows.map((row) => row.stdError)).toEqual([Number.NaN, Number.NaN]);
  expect(means.warnings.join()).toContain('HC3 is undefined');
});

test('rstudent of a glmNb estimates a dispersion without each row, as in R', () => {
  expect([...glmNb('count ~ x + z', data).rstudent()]).toEqual(close(expected.rstudent));
});

test('the progress of a tall lm does not end with a jump from half way', async () => {
  const rows = 200_000;
  const tall = { y: randomVector(rows, 1), x: randomVector(rows, 2), z: randomVector(rows, 3) };
  const fractions: number[] = [];
  await lm.async('y ~ x + z', tall, { onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions.at(-2)).toBeGreaterThan(0.6);
});
