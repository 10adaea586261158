import { lm, modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';

const y = [1, 2, 1.2, 2.2];

test.each([
  ['I(flag == "True")', 'True', 'False'],
  ['I(flag != "false")', 'true', 'false'],
  ['ifelse(flag %in% c("T"), 1, 0)', 'T', 'F'],
  ['I(flag == "TRUE")', 'TRUE', 'FALSE'],
  ['I(flag == "True" & other == "TRUE")', 'True', 'False'],
])('%s, fitted to text, predicts the mean of each group from booleans', (term, yes, no) => {
  const model = lm(`y ~ ${term}`, { y, flag: [yes, no, yes, no], other: y.map(() => 'TRUE') });
  for (const each of [model, modelFromJSON(JSON.stringify(model))]) {
    const predicted = each.predict({ flag: [true, false], other: [true, true] });
    expect([...predicted]).toEqual([expect.closeTo(1.1, 12), expect.closeTo(2.1, 12)]);
  }
});

test.each([
  ['true', 'false'],
  ['True', 'False'],
  ['T', 'F'],
])('a predictor that was fitted to the text %s and %s predicts from booleans', (yes, no) => {
  const model = lm('y ~ flag', { y, flag: [yes, no, yes, no] });
  for (const each of [model, modelFromJSON(JSON.stringify(model))])
    for (const unseen of ['error', 'missing'] as const) {
      const predicted = each.predict({ flag: [true, false] }, { unseen });
      expect([...predicted]).toEqual([expect.closeTo(1.1, 12), expect.closeTo(2.1, 12)]);
    }
});

test.each([
  ['F is a sex', ['F', 'M', 'F', 'M']],
  ['false has two spellings', ['false', 'False', 'true', 'true']],
])('a boolean is an unseen level where %s', (_, flag) => {
  expect(() => lm('y ~ flag', { y, flag }).predict({ flag: [false] })).toThrow(/got 'FALSE' in row 0/);
});
