import { requireHeap } from '../../native/room.js';
import type { TableFile } from '../table-file.js';
import { type JsonText, lineError } from './split.js';

/** An estimate of the heap that parsing takes, for an array of small objects. */
const HEAP_BYTES_PER_CHARACTER = 8;
const LARGE_VALUE_LENGTH = 2 ** 20;

/** The only key of an object that stands for a long integer, whose digits JSON.parse would round. */
const DIGITS = '\0';
const MAY_HAVE_ODD_NUMBER = /[:,[]\s*(?:-?\d{16,}\s*[,}\]]|NaN|-?Infinity)/;
/** Strings are matched only to pass over them. */
const ODD_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=[:,[\s])(-?[1-9]\d{15,}|NaN|-?Infinity)(?=[\s,}\]])/g;

/** Python writes NaN and Infinity, which JSON lacks. */
function respell(match: string, number: string | undefined): string {
  if (number === undefined || Number.isSafeInteger(Number(number))) return match;
  if (number === 'NaN') return 'null';
  return number.endsWith('Infinity') ? number.replace('Infinity', '1e999') : JSON.stringify({ [DIGITS]: number });
}

/** The digits of an integer beyond ±2⁵³; undefined for any other object. */
export function digitsOf(value: object): string | undefined {
  const digits = (value as Record<string, unknown>)[DIGITS];
  return typeof digits === 'string' ? digits : undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && digitsOf(value) === undefined;
}

/** V8 gives the position of a fault, or else up to ten characters on either side of it. */
function positionOf(message: string, text: string): number {
  const position = / at position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return Number(position);
  const [, token = '', isCut, excerpt = ''] = /token '(.)', (\.\.\.)?"(.*)"/s.exec(message) ?? [];
  return Math.max(0, text.indexOf(excerpt) + (isCut ? 10 : excerpt.indexOf(token)));
}

export function parse(file: TableFile, { text: given, line }: JsonText): unknown {
  if (given.length > LARGE_VALUE_LENGTH) requireHeap(file.check, file.label, given.length * HEAP_BYTES_PER_CHARACTER);
  const text = MAY_HAVE_ODD_NUMBER.test(given) ? given.replace(ODD_NUMBER, respell) : given;
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const linesBefore = text.slice(0, positionOf(message, text)).match(/\n/g)?.length ?? 0;
    const cause = message.replace(/( in JSON)? at position .*|, (\.\.\.)?".*/s, '');
    throw lineError(file, line + linesBefore, `is not valid JSON: ${cause[0].toLowerCase()}${cause.slice(1)}`);
  }
}
