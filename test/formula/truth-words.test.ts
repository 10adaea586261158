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
