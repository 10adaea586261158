import { EigenstatError, Matrix } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose, expectEachClose, expectExactly, expectRefusal } from './assertions.js';

function refuse() {
  throw new EigenstatError('ERR_VALUE', 'expected 12 rows');
}

test.each([
  ['a small difference', () => expectClose([1, 1], [1, 1 + 1e-12]), 'cell 1'],
  ['NaN for a number', () => expectClose(Matrix.from([[1, null]]), [[1, 2]]), 'cell (0, 1)'],
  ['a number for NaN', () => expectClose(0, Number.NaN), 'cell 0'],
  ['a difference beside an infinity', () => expectClose([Infinity, 1], [Infinity, 2]), 'cell 1'],
  ['another shape', () => expectExactly([[1, 2]], [[1], [2]]), 'shape'],
  ['a wrong small cell', () => expectEachClose([1, 1e-20], [1, 2e-20]), 'cell 1'],
  ['a call that succeeds', () => expectRefusal(() => 1, 'ERR_VALUE'), 'nothing was thrown'],
  ['another code', () => expectRefusal(refuse, 'ERR_TYPE'), 'ERR_TYPE'],
  ['a mention inside another word', () => expectRefusal(refuse, 'ERR_VALUE', '2'), 'to match'],
])('the assertions catch %s', (_, assertion, message) => {
  expect(assertion).toThrow(message);
});
