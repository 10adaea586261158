import { Check } from '../../lib/checks/check.js';
import { asTable } from '../../lib/data/table.js';

export const open = (data: unknown) => asTable(new Check('lm'), 'data', data);

/** A column as plain data: `{ numeric }`, `{ logical }`, or `{ text }` or `{ factor }` with `levels` and `ordered`. */
export function read(data: unknown, name = 'x') {
  const column = open(data).column(name);
  if (column?.kind !== 'factor') return column && { [column.kind]: [...column.values] };
  const { levels, ordered } = column.factor;
  return { [column.isText ? 'text' : 'factor']: column.factor.toArray(), levels, ...(ordered && { ordered }) };
}
