import type { TypedTable } from './format.js';

/** What pandas calls an index that has no name. */
const [PANDAS_INDEX, SECOND_PANDAS_INDEX] = ['__index_level_0__', '__index_level_1__'];

/** The position of the field that only labels the rows, if there is one. */
export function pandasIndexIn(fields: TypedTable['fields']): number | undefined {
  const index = fields.findIndex(({ name }) => name === PANDAS_INDEX);
  const isLabel = ['text', 'integers', 'numbers'].includes(fields[index]?.type);
  return isLabel && !fields.some(({ name }) => name === SECOND_PANDAS_INDEX) ? index : undefined;
}
