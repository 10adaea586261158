import { inspect } from 'node:util';
import { expect, test, vi } from 'vitest';
import { printable } from '../../lib/print/index.js';

const fields = { sigma: 2, rows: [{ term: 'x' }] };

test('String and console.log show the text', () => {
  const report = printable(fields, () => 'the text');
  expect([String(report), inspect(report)]).toEqual(['the text', 'the text']);
});

test('the fields stay plain data, and reading them makes no text', () => {
  const text = vi.fn(() => 'the text');
  const report = printable(fields, text);
  expect(report).toEqual(fields);
  expect(JSON.stringify(report)).toBe(JSON.stringify({ ...fields, warnings: [] }));
  expect(structuredClone(report)).toStrictEqual(fields);
  expect(text).not.toHaveBeenCalled();
});

test('a report nested past the depth of an inspection is only named', () => {
  expect(inspect({ report: printable(fields, () => 'the text') }, { depth: 0 })).toBe('{ report: [Report] }');
});
