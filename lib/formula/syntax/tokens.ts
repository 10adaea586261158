import { describe } from '../../checks/describe.js';
import type { FormulaText, Span } from './source.js';

export interface Token extends Span {
  readonly kind: 'number' | 'string' | 'name' | 'keyword' | 'symbol' | 'end';
  /** A string or a backticked name has lost its quotes and escapes. */
  readonly text: string;
}

const BLANKS = /(?:\s+|#.*)/y;
const NUMBER = /(?:0[xX][\da-fA-F]+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)L?/y;
const SYMBOL = /%[^%\s]*%|<<-|<-|:::?|\*\*|&&|\|[|>]|[<>=!]=|[-+*/^:~(),<>=!&|$@[\]{}?;\\]/y;
const ESCAPE = /[0-7]{1,3}|x[\da-f]{1,2}|u\{[\da-f]{1,8}\}|u[\da-f]{1,4}/iy;
const LONG_ESCAPE = /U[\da-fA-F]{1,8}/y;

/** The letter after a backslash, and the character that it stands for at the same position. */
export const ESCAPE_LETTERS = 'abtnvfr\\"\'` ';
export const ESCAPED_CHARACTERS = '\x07\b\t\n\v\f\r\\"\'` ';

const KEYWORDS = new Set(
  'TRUE FALSE NULL NA NA_real_ NA_integer_ NA_character_ NA_complex_ NaN Inf if else for in while repeat next break function'.split(
    ' ',
  ),
);

let namePattern: RegExp | undefined;

function matchAt(pattern: RegExp, text: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(text)?.[0];
}

function nameAt(text: string, start: number): string | undefined {
  // biome-ignore lint/complexity/useRegexLiterals: a literal would have its Unicode classes built at import.
  namePattern ??= new RegExp('(?:[\\p{L}\\p{Nl}]|\\.(?!\\d))[\\p{L}\\p{M}\\p{Nl}\\p{Nd}._]*', 'uy');
  return matchAt(namePattern, text, start);
}

/** Whether `name` can be written without backticks. */
export function isSyntacticName(name: string): boolean {
  return nameAt(name, 0) === name && !KEYWORDS.has(name);
}

/** The character that the backslash at `start` introduces, and where its escape ends. */
function readEscape(source: FormulaText, start: number): [string, number] {
  const { text } = source;
  const simple = start + 1 < text.length ? ESCAPE_LETTERS.indexOf(text[start + 1]) : -1;
  if (simple >= 0) return [ESCAPED_CHARACTERS[simple], start + 2];
  const coded = matchAt(LONG_ESCAPE, text, start + 1) ?? matchAt(ESCAPE, text, start + 1) ?? '';
  const code = /^\d/.test(coded) ? Number.parseInt(coded, 8) : Number.parseInt(coded.replace(/^.\{?/, ''), 16);
  if (code >= 0 && code <= 0x10ffff) return [String.fromCodePoint(code), start + 1 + coded.length];
  throw source.fault({ start, end: start + 2 }, `unknown escape ${text.slice(start, start + 2)}`);
}

function readQuoted(source: FormulaText, start: number): Token {
  const quote = source.text[start];
  let text = '';
  let next = start + 1;
  while (source.text[next] !== quote) {
    if (next >= source.text.length) throw source.fault({ start, end: start + 1 }, `this ${quote} is never closed`);
    const [character, end] = source.text[next] === '\\' ? readEscape(source, next) : [source.text[next], next + 1];
    text += character;
    next = end;
  }
  if (quote === '`' && text === '')
    throw source.fault({ start, end: next + 1 }, 'expected a name between the backticks');
  return { kind: quote === '`' ? 'name' : 'string', text, start, end: next + 1 };
}

/** The first token at or after `position`. */
export function readToken(source: FormulaText, position: number): Token {
  const { text } = source;
  let start = position;
  while (matchAt(BLANKS, text, start) !== undefined) start = BLANKS.lastIndex;
  if (start >= text.length) return { kind: 'end', text: '', start, end: start };
  if ('"\'`'.includes(text[start])) return readQuoted(source, start);

  const name = nameAt(text, start);
  if (name !== undefined)
    return { kind: KEYWORDS.has(name) ? 'keyword' : 'name', text: name, start, end: start + name.length };
  const number = matchAt(NUMBER, text, start);
  if (number !== undefined) return { kind: 'number', text: number, start, end: start + number.length };
  const symbol = matchAt(SYMBOL, text, start);
  if (symbol !== undefined)
    return { kind: 'symbol', text: symbol === '**' ? '^' : symbol, start, end: start + symbol.length };

  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  throw source.fault(
    { start, end: start + character.length },
    `unexpected character ${describe(character)}; put an unusual name in backticks`,
  );
}
