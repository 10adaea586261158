import { expect, test } from 'vitest';
import { wrapCall } from '../../lib/print/call.js';

const long = 'x'.repeat(60);

test.each(['`', '"'])('a line never breaks between %s quotes', (quote) => {
  const quoted = `${quote}${long} + (a\\${quote}, b${quote}`;
  expect(wrapCall(`y ~ ${quoted} + z`)).toBe(`y ~ ${quoted} + \n    z`);
});

test('a break within the operand of another break indents further', () => {
  expect(wrapCall(`y ~ ${long} + ${long} * a + ${long} + b`)).toBe(
    `y ~ ${long} + \n    ${long} * \n        a + ${long} + \n    b`,
  );
});
