import { modelMatrix } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Check } from '../../lib/checks/check.js';
import { deparseFormula } from '../../lib/formula/syntax/deparse.js';
import { parseFormula } from '../../lib/formula/syntax/parse.js';
import { FormulaText } from '../../lib/formula/syntax/source.js';
import { range } from '../support/arithmetic.js';
import { expectRefusal } from '../support/assertions.js';
import { forAll } from '../support/properties.js';
import { frameOf } from './support.js';

const data = { y: [1, 3, 2, 5], x: [1, 2, 3, 4], dose: [2, 1, 4, 3], g: ['a', 'b', 'a', 'b'] };
const reprint = (text: string) => deparseFormula(parseFormula(new FormulaText(new Check('lm'), 'formula', text)));

test.each([
  ['y~a*b+c/d%in%e-(f:g)^2', 'y ~ a * b + c/d %in% e - (f:g)^2'],
  ['~ I( x**2 %% 3 )', '~I(x^2%%3)'],
  ['y ~ poly(x,2L,`raw`=T) # a remark\n + 0x1', 'y ~ poly(x, 2L, raw = T) + 1'],
  [
    "`a b` ~ f('\\x41\\u{e9}\\001', 'k' = 1e5) + `if` + `.1` + `a\\`b`",
    '`a b` ~ f("Aé\\001", k = 1e+05) + `if` + `.1` + `a\\`b`',
  ],
  ['y ~ f("a\0", "\\000")', 'y ~ f("a\\000", "\\000")'],
  ['größe~年齢+.x', 'größe ~ 年齢 + .x'],
])('%s is printed as R prints it', (text, printed) => expect(reprint(text)).toBe(printed));

test('any name in backticks names its column', () => {
  forAll(
    { name: fc.string({ unit: 'binary', minLength: 1 }).filter((name) => name !== '.' && !name.includes('\0')) },
    ({ name }) => {
      const columns = { [name]: [4, 7] };
      const [, label] = modelMatrix('~ .', columns).names;
      expect(modelMatrix(`~ 0 + ${label}`, columns).matrix.toArray()).toEqual([[4], [7]]);
    },
    200,
  );
});

test('any run of tokens gives a matrix or one of our errors', () => {
  const pieces =
    'x g . 0 1 2 + - * : / ^ %in% ( ) ) , = == > ! NA NULL "a" I( c( poly( cut( ns( factor( mean( cbind( ifelse(';
  forAll(
    { tokens: fc.array(fc.constantFrom(...pieces.split(' ')), { maxLength: 7 }) },
    ({ tokens }) => {
      try {
        expect(modelMatrix(`y ~ ${tokens.join(' ')}`, data).matrix.rows).toBeGreaterThan(0);
      } catch (error) {
        expect(error.name, error.stack).toBe('EigenstatError');
      }
    },
    2000,
  );
});

describe('a fault', () => {
  test('is pointed at, with the nearest name', () => {
    expect(() => frameOf('y ~ x + log(Dose)', data)).toThrow(
      "lm: in formula, data has no column 'Dose'; did you mean 'dose'?\n  y ~ x + log(Dose)\n              ^^^^",
    );
  });

  test('in a long formula is shown in an excerpt', () => {
    const many = ' x +'.repeat(500);
    expectRefusal(() => frameOf(`y ~${many} z +${many} x`, data), 'ERR_FORMULA', /\n {2}….{60}z.{59}…\n {63}\^$/);
  });

  test.each([
    ['y x', "'~'"],
    ['y ~ x +', 'the end'],
    ['y ~ (x', "')'"],
    ['y ~ x ~ g', "'~'"],
    ['y ~ `x', 'never closed'],
    ['y ~ x × g', "'×'"],
    ['y ~ 2 * x', 'I()'],
    ['y ~ "x"', 'backticks'],
    ['y ~ x^0.5', 'I(x^p)'],
    ['y ~ x + (1 | g)', "'|'"],
    ['y ~ x + Error(g)', 'Error()'],
    ['y ~ s(x)', 's()'],
    ['y ~ mgcv::ns(x)', 'mgcv::ns()'],
    ['y ~ d$x', "'$'"],
    ['y ~ x[1]', "'['"],
    ['y ~ I(x %*% x)', "'%*%'"],
    ['y ~ I(x<-1)', "'<-'"],
    ['y ~ I(x > 1 && x < 3)', "'&&'"],
    ['y ~ I(1 < x < 3)', 'chained'],
    ['y ~ I(if (x) 1)', "'if'"],
    ['y ~ sqr(x)', "'sqrt'"],
    ['y ~ constructor(x)', 'constructor()'],
    ['y ~ toString', "'toString'"],
    ['y ~ log(.)', "'.'"],
    ['y ~ mean(x)', 'constant'],
    ['y ~ I(g == c("a", "b"))', '%in%'],
    ['y ~ I(x %in% dose)', 'constants'],
    ['y ~ cut(x, dose)', "'breaks'"],
    ['y ~ cut(x, c(1, 1, 4))', "'breaks'"],
    ['y ~ ifelse(x > 2, factor(g), 0)', 'factor'],
    ['y ~ log(x, 2, 3)', 'at most 2'],
    ['y ~ log(x, bse = 2)', "'base'"],
    ['y ~ log(x = x, x = 2)', 'twice'],
    ['y ~ bs(x, d = 4)', 'several'],
    ['y ~ poly(x, 2, rw = TRUE)', "'raw'"],
    ['y ~ pmax(x, 2, narm = TRUE)', "'na.rm'"],
    ['y ~ factor(g, exclude = NULL)', "'exclude'"],
    ['y ~ I(x - mean(x, 0.1))', "'trim'"],
    ['y ~ I(x - quantile(x, 0.5, type = 1))', "'type'"],
  ])('%s is refused', (formula, mention) => expectRefusal(() => frameOf(formula, data), 'ERR_FORMULA', mention));
});

describe('size', () => {
  const names = range(10_000).map((j) => `x${j}`);
  const wide = Object.fromEntries(names.map((name, j) => [name, [j, 1]]));

  test('long sums and wide data work', () => {
    expect(modelMatrix('~ . - 1', wide).matrix.toArray()[0]).toEqual(range(10_000));
    expect(modelMatrix(`~ 0 + ${names.join(' + ')}`, wide).names).toEqual(names);
    expect(modelMatrix(`~ 0 + I(${names.join(' + ')})`, wide).matrix.toArray()).toEqual([[49_995_000], [10_000]]);
  });

  test.each([
    ['characters', `~ x1${' '.repeat(500_000)}`],
    ['nesting', `~ ${'('.repeat(1e5)}x1${')'.repeat(1e5)}`],
    ['nesting', `~ ${'-'.repeat(1e5)}x1`],
    ['terms', '~ .^2'],
    ['steps', `~ ${names.join(':')}`],
    [
      'columns',
      `~ ${names
        .slice(2, 22)
        .map((name) => `factor(${name})`)
        .join(':')}`,
    ],
    ['values', '~ cut(x1, 1:1e9)'],
  ])('too many %s are refused', (what, formula) =>
    expectRefusal(() => modelMatrix(formula, wide), 'ERR_TOO_LARGE', what),
  );
});

test('a name that needs backticks is shown with them', () => {
  const data = { y: [1, 2, 4], 'body mass': [1, 2, 3], 'height (cm)': [3, 1, 2] };
  expect(() => modelMatrix('y ~ body mass', data)).toThrow('A name with spaces goes in backticks');
  expect(() => modelMatrix('y ~ height', data)).toThrow('did you mean `height (cm)`, with the backticks?');
});
