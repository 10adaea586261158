import { expect, test } from 'vitest';
import { PublicTypes } from './optional-fields.mjs';
import { scratchFolder } from './scratch.js';

const DECLARATIONS = `
export interface Options { strict?: number; loose?: number | undefined; list: readonly { deep?: string }[] }
export interface Result { absent?: number; refit(options?: Partial<{ mapped: number }>): Result }
export function fit(options: Options, supply: (event: { told?: 1 }) => { supplied?: 1 }): Promise<Result>;
export const spread: (...args: [first?: number]) => void;
`;

test('tells inputs from results, and which fields take undefined, however deep they lie', () => {
  const types = new PublicTypes(scratchFolder({ 'index.d.ts': DECLARATIONS }), ['index.d.ts']);
  const fields = types.optionalFields().map(({ path, isInput, takesUndefined }) => [path, isInput, takesUndefined]);
  expect(fields.sort()).toEqual([
    ['fit().absent', false, false],
    ['fit().refit(options).mapped', true, false],
    ['fit(options).list.deep', true, false],
    ['fit(options).loose', true, true],
    ['fit(options).strict', true, false],
    ['fit(supply)().supplied', true, false],
    ['fit(supply)(event).told', false, false],
    ['spread(args)[0]', true, false],
  ]);
});
