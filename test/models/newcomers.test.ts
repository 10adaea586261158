// Mistakes that come from R's habits, and the way out that each message gives.
import { factor, lm, modelFromJSON, readCsv } from 'eigenstat';
import { expect, test } from 'vitest';

const data = { x: [1, 2, 3, 4], y: [2, 3, 7, 8], smoker: factor(['TRUE', 'FALSE', 'TRUE', 'TRUE']) };
const model = lm('y ~ x', data);

test.each([
  ['data by name', () => lm('y ~ x', { data }), 'Pass the table itself'],
  ['intervals from predict', () => model.predict(data, { interval: 'prediction' }), 'predictInterval takes it'],
  ['a saved model as bytes', () => modelFromJSON(Buffer.from(JSON.stringify(model))), "with 'utf8'"],
  ['a factor of truths as a subset', () => lm('y ~ x', data, { subset: 'smoker' }), 'as.logical()'],
  ['a factor of truths in arithmetic', () => lm('y ~ I(smoker * x)', data), 'as.logical()'],
  ["R's name for an option", () => readCsv('absent.csv', { sep: ';' }), "did you mean 'delimiter'?"],
])('%s', async (_, call, wayOut) => {
  await expect(async () => call()).rejects.toThrow(wayOut);
});

test('another factor gets no such advice', () => {
  expect(() => lm('y ~ x', { ...data, site: factor(['T', 'U', 'T', 'U']) }, { subset: 'site' })).toThrow(/a factor$/);
});
