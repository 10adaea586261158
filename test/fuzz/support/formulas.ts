// A grammar of formulas over one small table. It mostly gives each function the types that it wants.
import { factor } from 'eigenstat';
import { randomVector } from '../../support/samples.js';
import type { Draw } from './draw.js';

export const ROWS = 30;

const column = <Cell>(seed: number, cell: (uniform: number, row: number) => Cell) =>
  randomVector(ROWS, seed).map((value, row) => cell((value + 1) / 2, row));
const oneOf = (seed: number, levels: string[]) => column(seed, (u) => levels[Math.floor(u * levels.length)]);

const CELLS = {
  y: column(1, (u) => 1 + 9 * u),
  x: column(2, (u) => 6 * u - 3),
  w: column(3, (u) => 0.5 + u),
  n: column(4, (u) => 1 + Math.floor(4 * u)),
  z: column(5, (u, row) => (row % 11 === 3 ? Number.NaN : 100 * u)),
  'a b': column(6, (u) => Math.round(10 * u) / 4),
  b: column(7, (u) => u < 0.5),
  g: oneOf(8, ['a', 'b', 'c']),
  constructor: oneOf(9, ['__proto__', 'é "', '1']).map((cell, row) => (row === 7 ? null : cell)),
  o: oneOf(10, ['low', 'mid', 'high']),
  f: oneOf(11, ['b', 'a']),
  // Instants around the change of clocks in spring, days as text, and money.
  at: column(12, (u, row) => (row === 5 ? null : new Date(Date.UTC(2025, 1, 20) + 18e5 * Math.floor(2400 * u)))),
  due: oneOf(13, ['03/04/2025', '13/03/2025', '01/02/2025', '30/03/2025']),
  price: oneOf(14, ['$1,200.50', '$950', '($35.00)', '$1,000', 'N/A']),
};

export function table(start = 0, end = ROWS) {
  const cells = Object.fromEntries(Object.entries(CELLS).map(([name, all]) => [name, all.slice(start, end)]));
  const o = factor(cells.o, { levels: ['low', 'mid', 'high'], ordered: true });
  return { ...cells, o, f: factor(cells.f, { levels: ['unused', 'b', 'a'] }) };
}

const words = (text: string) => text.split(' ');

/** In a rule, a capital in angle brackets stands for another rule, and alternatives in braces for one of them. */
const RULES: Record<string, string[]> = {
  // Terms.
  T: [
    ...words('<V> <V> <V> <V> <V> (<T>) <T>+<T> <T>+<T> <T>:<T> <T>*<T> <T>/<T> <T>-<T> (<T>)^{2|3} <T>%in%<T>'),
    '<T> {+|-} {0|1|.|offset(<N>)}',
  ],
  // Variables.
  V: words('x g I(<N>) I(<N>) I(<L>) <F> <F> <M> <M> I(<D>)'),
  // A number for each row.
  N: [
    ...words('x w n z `a\\x20b` x w n (<N>) -<N> <N>^<K> <N>{+|-|*|/|%%|%/%}<N> <N>{+|-|*|/|%%|%/%}<K> <N>{-|/}<S>'),
    '{log|log2|log10|log1p|exp|expm1|sqrt|abs|sign|floor|ceiling|trunc|round|signif|plogis|qlogis|base::abs}(<N>)',
    '{sin|cos|tan|asin|acos|atan|sinh|cosh|tanh|asinh|acosh|atanh|scale}(<N>)',
    '{log|round|signif|atan2|pmin|pmax}(<N>, {<K>|<N>})',
    '{pmin|pmax}(<N>, <N>, na.rm = <B>)',
    'ifelse(<L>, {<N>|<K>}, {<N>|<K>})',
    '{as.numeric|as.double|as.integer}({<N>|<L>|<F>|<D>|price})',
    '{price|(<D> - <D>)|difftime(<D>, <D>{|, units = "hours"|, units = <W>|, tz = <Z>})}',
  ],
  // Truth for each row.
  L: [
    ...words('b !<L> (<L>) (<L>){&|\\|}(<L>) xor(<L>,<L>) as.logical(<N>) {is.na|is.finite}({<N>|<F>})'),
    '<N> {<|<=|>|>=|==|!=} {<N>|<K>|<S>}',
    '<F> {==|!=|<|>=} {<W>|<F>}',
    '{<F> %in% c(<W>, <W>)|<N> %in% <C>}',
    '<D> {<|>=|==|%in%} {<D>|<Y>|c(<Y>, <Y>)|median(<D>, na.rm = TRUE)}',
  ],
  // Factors and text.
  F: [
    ...words('g o f constructor b {factor|ordered|as.factor|as.ordered|as.character}({n|<F>|<L>|<N>}) droplevels(<F>)'),
    'relevel(<F>, {|ref = }{<W>|<K>})',
    '{factor|ordered}({n|<F>}, {levels|labels} = {<C>|<W>|c(<W>, <W>, <W>)})',
    'factor(n, <C>, {<C>|<W>}, ordered = <B>)',
    'ifelse(<L>, <W>, {<W>|g|NA})',
    '{weekdays|months|quarters|factor|as.character}(<D>)',
    '{format|strftime}(<D>, <P>{|, tz = <Z>})',
    'cut(<D>, {"month"|"2 weeks"|"quarter"|"9 days"|<W>|<K>|c(<Y>, <Y>, <Y>)}{||, start.on.monday = <B>|, right = <B>})',
    'cut(<N>, {3|<K>|<C>|quantile(<N>, na.rm = TRUE)}{||, right = <B>|, include = <B>|, labels = <B>|, dig.lab = <K>|, ord = <B>})',
  ],
  // A date for each row.
  D: [
    ...words('at at as.Date(due) (<D>{+|-}{<K>|<N>}) {pmin|pmax}(<D>,<D>) ifelse(<L>,<D>,<D>)'),
    '{as.Date|as.POSIXct}({<D>|due|<N>}{||, tz = <Z>|, format = <P>|, origin = <Y>})',
  ],
  // Several columns.
  M: [
    'poly({<N>|<N>, <N>|<M>}, {2|degree = <K>}{||, raw = <B>})',
    '{ns|bs|splines::ns}(<N>{|, 4|, df = <K>|, knots = <C>|, knots = <S>}{||, intercept = <B>|, Boundary.knots = <C>|, degree = <K>})',
    'scale({<N>|<M>}{||, <B>|, center = <S>|, scale = <K>|, <B>, <B>})',
    'cbind(<N>, {|k = }{<N>|<L>|<M>|<K>})',
    '{log|abs|I}(<M>{| * <N>| + <M>})',
  ],
  // What is learned from all the rows.
  S: [
    '{mean|median|sd|var|min|max|sum|IQR}({<N>|<N>|<L>}{|, na.rm = <B>})',
    '{length(<N>)|range(<N>)|quantile(<N>, {0.3|<K>|<C>})}',
  ],
  // Constants: a number, several, a flag and a word.
  K: words('2 1 3 2 4 0.5 0 -1 2L 0x3 .25 1e3 1e-300 1e308 pi NA Inf NaN NULL <B>'),
  C: [
    '1:4',
    'c(-1, 1)',
    'c(0.7, 1.2)',
    'c(-Inf, 1, Inf)',
    '<K>:<K>',
    'c(<K>, <K>, <K>)',
    'c()',
    'seq(<K>, <K>{|, by = <K>|, length.out = <K>})',
  ],
  // Constants for dates: a day, a zone and a format.
  Y: ['"2025-03-09"', '"2025-01-01"', '"2025-03-30 02:30"', '"1 May 2025"', '"2025-02-30"', 'as.Date("2025-03-13")'],
  Z: ['"Asia/Tokyo"', '"Europe/London"', '"America/New_York"', '"UTC"', '""', '"Mars"'],
  P: ['"%m"', '"%d/%m/%Y"', '"%u"', '"%p"', '"%G-%V"', '"%b %y"', '"%"'],
  B: words('TRUE FALSE T F'),
  W: ['"a"', "'b'", '"c"', '"mid"', '"1"', '""', '"__proto__"', '"\\u00e9 \\""', '"TRUE"', 'NA_character_'],
};

function expand(draw: Draw, rule: string, depth: number): string {
  // The first of each rule's forms ends soonest.
  return fill(draw, depth > 4 ? RULES[rule][0] : draw.pick(RULES[rule]), depth);
}

function fill(draw: Draw, form: string, depth: number): string {
  const choose = (_: string, options: string) => draw.pick(options.split(/(?<!\\)\|/)).replace('\\|', '|');
  return form
    .replace(/\{(.*?)\}/g, choose)
    .replace(/<([A-Z])>/g, (_, inner) =>
      expand(draw, draw.oneIn(40) ? draw.pick(Object.keys(RULES)) : inner, depth + 1),
    );
}

export const rightSide = (draw: Draw) => expand(draw, 'T', draw.integer(0, 1));
/** `pattern`, which is written as a rule is, with short parts in place of the rules that it names. */
export const filledIn = (draw: Draw, pattern: string) => fill(draw, pattern, draw.pick([4, 4, 3, 2]));
export const leftSide = (draw: Draw) => (draw.oneIn(10) ? expand(draw, 'N', 3) : 'y');

export const FORMULA_TOKENS = [
  ...words(
    '~ + - * / : ^ ** ( ) , = == . ` %in% %o% | & ! $ [ :: \\ \\u{ 0 1 1L 1e x y g o z NULL NA TRUE if I c poly',
  ),
  ...words('offset factor cbind mean toString at due price as.Date'),
];
