// Reads one cell of text as a number, an amount of money or a percentage. docs/data.md lists the forms.

export const DECIMAL_MARKS = ['.', ','] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export interface Numeral {
  readonly value: number;
  /** A currency, '%', or '' for a plain number. */
  readonly unit: string;
  /** The decimal mark that it was read with; undefined where it has neither a point nor a comma. */
  readonly decimal?: DecimalMark;
  /**
   * Set only for a numeral such as 1,234, whose value depends on which mark is the decimal one. It is 'customary' where
   * nearly everyone means the reading that was chosen, as in $1,234 and 1.234.
   */
  readonly ambiguity?: 'customary' | 'doubtful';
}

/** Longer text is no numeral, which also bounds the work of the patterns below. */
const MAX_LENGTH = 400;

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** In India, groups before the last have two digits. */
const GROUPED = /^([1-9]\d{0,2}([,.'’ ])(?:\d{2,3}\2)*\d{3})(?:(?!\2)([.,])(\d+))?$/;
const DECIMAL_COMMA = /^\d+,\d+(?:e[+-]?\d+)?$/i;

/** Codes that are also words, such as ALL and TOP, are left out, since 'TOP 10' is a label. */
const CURRENCY_CODES = 'USD|EUR|GBP|JPY|CNY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|INR|BRL|MXN|ZAR|KRW|SGD|HKD';
const CURRENCY = `[A-Z]{0,2}\\p{Sc}|${CURRENCY_CODES}|kr\\.?|zł|Kč|Ft`;
const SIGN = '[+\\-−–]';
const AMOUNT = new RegExp(
  `^(?<early>${SIGN}|\\()? ?(?<before>${CURRENCY}|%)? ?(?<late>${SIGN}|\\()? ?(?<digits>[\\d.](?:[\\d.,'’ ]*\\d)?(?:[eE][+-]?\\d+)?) ?` +
    `(?<inner>\\))? ?(?<after>${CURRENCY}|%)? ?(?<outer>[)-])?$`,
  'u',
);
/** Invisible marks of writing direction, which surround amounts in Hebrew and Arabic. */
const DIRECTION_MARKS = /[\u200e\u200f\u061c]/g;
/** A spreadsheet's accounting format writes zero as a dash. */
const ACCOUNTING_ZERO = new RegExp(`^(?:(${CURRENCY}) ?[-–]|[-–] ?(${CURRENCY}))$`, 'u');
/** Currencies whose users write decimal points. */
const WITH_POINTS = /^(?:(?:US|CA|AU|NZ|HK|A|C)?\$|[£¥￥₹₩]|USD|GBP|JPY|CNY|INR|AUD|NZD|SGD|HKD|KRW)$/;

/** The forms that R's as.numeric reads besides decimal numerals. */
function specialNumber(text: string): number | undefined {
  const size = text.replace(/^[+-]/, '');
  const sign = text.startsWith('-') ? -1 : 1;
  if (/^inf(?:inity)?$/i.test(size)) return sign * Number.POSITIVE_INFINITY;
  return /^0x[\da-f]+$/i.test(size) ? sign * Number(size) : undefined;
}

export const isCurrency = (unit: string): boolean => unit !== '' && unit !== '%';

export const otherMark = (mark: string): DecimalMark => (mark === '.' ? ',' : '.');

/** Digits as `Number` reads them, and what their marks showed. */
type Digits = Pick<Numeral, 'decimal' | 'ambiguity'> & { readonly plain: string };

function readAmbiguous(digits: string, unit: string, known: DecimalMark | undefined): Digits {
  const mark = digits.includes('.') ? '.' : ',';
  const isCustomary = isCurrency(unit) ? WITH_POINTS.test(unit) : mark === '.';
  // Where no custom applies, three digits after a mark are more often thousands than thousandths.
  const decimal = known ?? (isCustomary ? '.' : otherMark(mark));
  const plain = digits.replace(mark, decimal === mark ? '.' : '');
  return { plain, decimal, ambiguity: isCustomary ? 'customary' : 'doubtful' };
}

function readDigits(digits: string, unit: string, known: DecimalMark | undefined): Digits | undefined {
  if (AMBIGUOUS.test(digits)) return readAmbiguous(digits, unit, known);
  if (PLAIN.test(digits)) return { plain: digits, decimal: digits.includes('.') ? '.' : undefined };
  if (DECIMAL_COMMA.test(digits)) return { plain: digits.replace(',', '.'), decimal: ',' };
  const [, whole, separator, mark, fraction] = GROUPED.exec(digits) ?? [];
  if (whole === undefined) return undefined;
  const implied = separator === '.' || separator === ',' ? otherMark(separator) : undefined;
  const plain = whole.replaceAll(separator, '') + (fraction === undefined ? '' : `.${fraction}`);
  return { plain, decimal: (mark as DecimalMark | undefined) ?? implied };
}

/** Moves the exponent, since dividing by 100 would round twice. */
function hundredths(plain: string): number {
  const [mantissa, exponent = '0'] = plain.split(/e/i);
  return Number(`${mantissa}e${Number(exponent) - 2}`);
}

function readAmount(text: string, known: DecimalMark | undefined): Numeral | undefined {
  const parts = AMOUNT.exec(text)?.groups;
  if (parts === undefined) {
    const [, before, after] = ACCOUNTING_ZERO.exec(text) ?? [];
    return (before ?? after) === undefined ? undefined : { value: 0, unit: before ?? after };
  }
  const { early = '', before, late = '', inner = '', after, outer = '' } = parts;
  const signs = early + late + inner + outer;
  if ((before && after) || !/^(?:|[+\-−–]|\(\))$/.test(signs)) return undefined;
  const unit = before ?? after ?? '';
  // Without a unit, a dash at the end more likely opens a range, such as '65-'.
  if (outer === '-' && unit === '' && !/[.,]/.test(parts.digits)) return undefined;
  const digits = readDigits(parts.digits, unit, known);
  if (digits === undefined) return undefined;
  const size = unit === '%' ? hundredths(digits.plain) : Number(digits.plain);
  const { decimal, ambiguity } = digits;
  return { value: signs === '' || signs === '+' ? size : 0 - size, unit, decimal, ambiguity };
}

/**
 * Undefined where `cell` is no numeral.
 * @param decimal The column's decimal mark, if it is known. It settles only what the cell leaves open.
 */
export function readNumeral(cell: string, decimal?: DecimalMark): Numeral | undefined {
  const text = cell.trim();
  if (PLAIN.test(text) && !AMBIGUOUS.test(text))
    return { value: Number(text), unit: '', decimal: text.includes('.') ? '.' : undefined };
  if (text.length > MAX_LENGTH) return undefined;
  const special = specialNumber(text);
  if (special !== undefined) return { value: special, unit: '' };
  return readAmount(text.replace(DIRECTION_MARKS, '').replace(/\s+/g, ' '), decimal);
}
