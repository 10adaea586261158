import type { Check } from '../checks/check.js';
import { JsonField } from '../checks/json-field.js';
import { DECIMAL_MARKS } from '../data/numerals.js';
import type { Table } from '../data/table.js';
import { DATE_ORDERS } from '../dates/read.js';
import { findZone } from '../dates/zone.js';
import { CONTRASTS, type Columns, type DesignVariable, type TermPart, termWidth } from '../design/columns.js';
import { detailOf, EigenstatError } from '../errors.js';
import { runSteps } from '../native/steps.js';
import type { DateMemory, DateReading } from './dates/date-reader.js';
import type { Learned } from './learned.js';
import {
  MAX_CHARACTERS,
  MAX_COLUMNS,
  MAX_CONTRAST_MATRIX_LEVELS,
  MAX_POLY_CONTRAST_LEVELS,
  MAX_TERMS,
} from './limits.js';
import { applySchema } from './new-rows.js';
import { type Input, NUMBER_FACTS } from './scope.js';
import { parseTwoStageFormula } from './syntax/parse.js';
import { FormulaText } from './syntax/source.js';
import { TEXT_KINDS, type TextReading } from './text-reader.js';

/** An expression that the terms are made of. */
export interface SchemaVariable extends DesignVariable {
  readonly expression: string;
}

/** The columns of a model matrix, with their names. */
export interface Layout extends Columns<SchemaVariable> {
  readonly names: readonly string[];
  /** For each column: 0 for the intercept, else 1 + its term's index in `termLabels`. */
  readonly assign: readonly number[];
  /** A term may own no column, as y in y ~ y + x. */
  readonly termLabels: readonly string[];
}

/** All that new rows need, as plain JSON data. Saved models hold it, so docs/formulas.md fixes its shape. */
export interface Schema extends Layout, DateMemory {
  /** As R prints it. */
  readonly formula: string;
  /** Expressions; null stands for one that was given as a vector. */
  readonly offsets: readonly (string | null)[];
  /** The expressions of a kind's own groupings, such as absorbed effects. */
  readonly groups?: readonly string[];
  readonly inputs: readonly Input[];
  readonly learned: readonly Learned[];
  readonly texts: readonly TextReading[];
}

const INPUT_TYPES = ['numeric', 'logical', 'text', 'factor', 'ordered', 'date'] as const;

function readLevels(field: JsonField): string[] {
  const levels = field.list((level) => level.text());
  if (new Set(levels).size < levels.length) throw field.mismatch('distinct levels');
  return levels;
}

function readVariable(field: JsonField): SchemaVariable {
  const expression = field.get('expression').text();
  if (field.get('levels').isAbsent) return { expression, width: field.get('width').integer(1, MAX_COLUMNS) };
  const levels = readLevels(field.get('levels'));
  if (levels.length < 2) throw field.get('levels').mismatch('at least 2 levels');
  if (field.get('matrix').isAbsent) return { expression, levels };
  const limit = MAX_CONTRAST_MATRIX_LEVELS;
  const matrix = field.get('matrix').list((row) => row.list((cell) => cell.number(), limit), limit);
  if (matrix.length === levels.length && matrix.every((row) => row.length > 0 && row.length === matrix[0].length))
    return { expression, levels, matrix };
  throw field.get('matrix').mismatch('rows of one length, one for each level');
}

function readPart(field: JsonField, variables: readonly SchemaVariable[]): TermPart {
  const variable = field.get('variable').integer(0, variables.length - 1);
  const { levels, matrix } = variables[variable];
  if (levels === undefined) return { variable };
  const possible = CONTRASTS.filter((kind) => kind !== 'poly' || levels.length <= MAX_POLY_CONTRAST_LEVELS);
  return {
    variable,
    contrasts: field.get('contrasts').choice([...possible, 'none', ...(matrix ? ['matrix' as const] : [])]),
  };
}

function readInput(field: JsonField): Input {
  const [name, type] = [field.get('name').text(), field.get('type').choice(INPUT_TYPES)];
  if (type === 'date') return { name, type, zoning: field.get('zoning').choice(['instants', 'zoneless']) };
  const isMatrix = type === 'numeric' && !field.get('width').isAbsent;
  return isMatrix ? { name, type, width: field.get('width').integer(2, MAX_COLUMNS) } : { name, type };
}

function readLearned(field: JsonField): Learned {
  const numbers = NUMBER_FACTS.filter((name) => !field.get(name).isAbsent).map((name) => [
    name,
    field.get(name).list((item) => item.storedNumber()),
  ]);
  const levels = field.get('levels').isAbsent ? {} : { levels: readLevels(field.get('levels')) };
  return { expression: field.get('expression').text(), ...levels, ...Object.fromEntries(numbers) };
}

function readText(field: JsonField): TextReading {
  const decimal = field.get('decimal').isAbsent ? {} : { decimal: field.get('decimal').choice(DECIMAL_MARKS) };
  const units = field.get('units').isAbsent ? {} : { units: field.get('units').list((unit) => unit.text()) };
  const [expression, holds] = [field.get('expression').text(), field.get('holds').choice(TEXT_KINDS)];
  return { expression, holds, ...decimal, ...units };
}

function readDateText(field: JsonField): DateReading {
  const order = field.get('order').isAbsent ? {} : { order: field.get('order').choice(DATE_ORDERS) };
  const hasWords = field.get('hasWords').isAbsent ? {} : { hasWords: field.get('hasWords').choice([true, false]) };
  return { expression: field.get('expression').text(), ...order, ...hasWords };
}

function readDateMemory(root: JsonField): DateMemory {
  const [zone, texts] = [root.get('timeZone'), root.get('dateTexts')];
  if (!zone.isAbsent && findZone(zone.text()) === undefined) throw zone.mismatch('a time zone that this Node knows');
  return {
    ...(!zone.isAbsent && { timeZone: zone.text() }),
    ...(!texts.isAbsent && { dateTexts: texts.list(readDateText) }),
  };
}

function columnsAgree({ names, assign, termLabels, hasIntercept, variables, terms }: Layout): boolean {
  let column = Number(hasIntercept);
  const termsAgree = terms.every((term, t) => {
    const [start, end] = [column, column + termWidth(variables, term)];
    column = end;
    return assign.slice(start, end).every((owner) => owner === t + 1);
  });
  const sizesAgree = column === names.length && column === assign.length && terms.length === termLabels.length;
  return termsAgree && sizesAgree && (!hasIntercept || assign[0] === 0);
}

/** Evaluates every expression on no rows, which finds one that does not parse or lacks what it learned. */
function tryOut(check: Check, schema: Schema): void {
  const noRows: Table = { rows: 0, names: () => [], column: () => undefined };
  try {
    runSteps(check, applySchema(check, schema, noRows, { isAsync: false, allowsMatrixOffset: true }));
  } catch (error) {
    if (!(error instanceof EigenstatError) || error.code === 'ERR_FILE_FORMAT') throw error;
    throw check.error('ERR_FILE_FORMAT', `expected a schema that can be applied; ${detailOf(error)}`);
  }
}

/** Headings parse the formula when they are printed, which is too late to say that it is damaged. */
function readFormula(json: JsonField): string {
  const formula = json.text();
  // Spaces that were added for printing may take a sound formula past the parser's limit.
  if (formula.length > MAX_CHARACTERS) return formula;
  try {
    parseTwoStageFormula(new FormulaText(json.check, json.path, formula));
  } catch (error) {
    throw error instanceof EigenstatError ? json.mismatch("a formula such as 'y ~ x'") : error;
  }
  return formula;
}

/** A checked copy of a schema that came from outside, in a saved model of this `version`. */
export function readSchema(check: Check, json: unknown, version: number): Schema {
  const root = new JsonField(check, 'schema', json);
  const variables = root.get('variables').list(readVariable);
  const schema: Schema = {
    formula: readFormula(root.get('formula')),
    names: root.get('names').list((name) => name.text(), MAX_COLUMNS),
    assign: root.get('assign').list((owner) => owner.integer(0, MAX_TERMS), MAX_COLUMNS),
    termLabels: root.get('termLabels').list((label) => label.text(), MAX_TERMS),
    hasIntercept: root.get('hasIntercept').choice([true, false]),
    variables,
    terms: root.get('terms').list((term) => term.list((part) => readPart(part, variables)), MAX_TERMS),
    offsets: root.get('offsets').list((offset) => (offset.value === null ? null : offset.text())),
    ...(!root.get('groups').isAbsent && { groups: root.get('groups').list((group) => group.text()) }),
    inputs: root.get('inputs').list(readInput),
    learned: root.get('learned').list(readLearned),
    texts: version === 1 ? [] : root.get('texts').list(readText),
    ...readDateMemory(root),
  };
  if (!columnsAgree(schema))
    throw check.error('ERR_FILE_FORMAT', "expected the schema's names, assign and termLabels to agree with its terms");
  tryOut(check, schema);
  return schema;
}
