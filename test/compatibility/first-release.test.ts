// What was written against the first release, or saved by it, keeps working. record.mjs made the record from that release.
import { fileURLToPath } from 'node:url';
import { LeastSquares, modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';
import { reference } from '../support/reference.js';
import { observe } from './observe.mjs';
import { publicNames } from './public-names.mjs';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const release = reference('releases/release-1');

/** The places where `now` lacks what `before` had. Further members of an object are allowed. */
function differences(now, before, place = '') {
  if (typeof before === 'number' && Math.abs(now - before) <= 1e-8 * Math.abs(before) + 1e-12) return [];
  if (typeof before !== 'object' || before === null) {
    // JSON writes NaN as null.
    const isSame = now === before || (Number.isNaN(before) && (now === null || Number.isNaN(now)));
    return isSame ? [] : [`${place}: ${before} is now ${now}`];
  }
  if (Array.isArray(before) && now?.length !== before.length) return [`${place}: its length has changed`];
  return Object.entries(before).flatMap(([key, value]) => differences(now?.[key], value, `${place}/${key}`));
}

test('the comparison notices a changed number, a lost member and a longer list', () => {
  expect(differences({ a: 1.000001, c: [1, 2], d: 4 }, { a: 1, b: 'x', c: [1] })).toHaveLength(3);
});

test('every export, member, option, choice and flag is still there', () => {
  const now = publicNames(ROOT);
  const lost = Object.entries(release.names).flatMap(([owner, names]) =>
    now[owner] ? names.filter((name) => !now[owner].includes(name)).map((name) => `${owner} ${name}`) : [owner],
  );
  expect(lost).toEqual([]);
  expect(release.names['eigenstat glm']).toContain('(family=binomial)');
});

test('its program and its commands give what they gave', () => {
  const { results, commands } = observe(ROOT);
  expect(differences({ results, commands }, { results: release.results, commands: release.commands })).toEqual([]);
});

test.each(Object.keys(release.saved.models))(
  'the %s model that it saved opens whole, and can be saved again',
  (name) => {
    const opened = modelFromJSON(release.saved.models[name]);
    for (const model of [opened, modelFromJSON(JSON.stringify(opened))]) {
      const { names, coefficients, se, deviance, rank, nobs, dfResidual } = model;
      const rows = model.summary().coefficients;
      const predictions = model.predict(release.newRows, { type: 'response' });
      const now = { names, coefficients, se, deviance, counts: [rank, nobs, dfResidual], rows, predictions };
      expect(differences(now, release.results.models[name])).toEqual([]);
    }
  },
);

test('the state of least squares that it saved fits as it did', () => {
  expect(differences(LeastSquares.fromJSON(release.saved.state).fit(), release.results.leastSquares[2])).toEqual([]);
});
