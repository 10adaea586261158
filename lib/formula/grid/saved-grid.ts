// The saved form of a grid, which docs/saved-models.md describes.
import { type JsonField, storeNumber } from '../../checks/json-field.js';
import type { Schema } from '../schema.js';
import { type Grid, MAX_GRID_VALUES, type TypicalValues } from './typical-values.js';

/** Longer lists of values are not saved: for a column that was cut into bands, they would be the data themselves. */
const MAX_SAVED_VALUES = 100;

export function writeGrid({ inputs, offset }: Grid, schema: Schema): object {
  const most = schema.variables.reduce((most, { levels = [] }) => Math.max(most, levels.length), MAX_SAVED_VALUES);
  const matrices = new Set(schema.inputs.filter(({ width }) => width !== undefined).map(({ name }) => name));
  const write = ({ name, numbers, levels }: TypicalValues): object => ({
    name,
    ...(numbers && (numbers.length <= most || matrices.has(name)) && { numbers: numbers.map(storeNumber) }),
    ...(levels && levels.length <= most && { levels: [...levels] }),
  });
  return { inputs: inputs.map(write), ...(offset !== undefined && { offset: storeNumber(offset) }) };
}

export function readGrid(json: JsonField, schema: Schema): Grid {
  const known = new Map(schema.inputs.map((input) => [input.name, input]));
  const read = (field: JsonField): TypicalValues => {
    const name = field.get('name').text();
    const input = known.get(name);
    if (input === undefined) throw field.get('name').mismatch("one of the schema's inputs");
    const [numbers, levels] = [field.get('numbers'), field.get('levels')];
    if (numbers.isAbsent && levels.isAbsent) return { name };
    if (numbers.isAbsent && input.width === undefined) {
      const labels = levels.list((level) => level.text(), MAX_GRID_VALUES);
      if (labels.length > 0) return { name, levels: labels };
      throw levels.mismatch('at least 1 level');
    }
    const values = numbers.list((value) => Number(value.storedNumber()), input.width ?? MAX_GRID_VALUES);
    if (values.length >= (input.width ?? 1)) return { name, numbers: values };
    throw numbers.mismatch(`at least ${input.width ?? 1} long`);
  };
  const offset = json.get('offset');
  return {
    inputs: json.get('inputs').list(read, known.size),
    offset: offset.isAbsent ? undefined : Number(offset.storedNumber()),
  };
}
