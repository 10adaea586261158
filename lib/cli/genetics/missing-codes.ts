import { describe } from '../../checks/describe.js';
import {
  cellsWith,
  MINUS_9,
  type MissingCode,
  type MissingCodeRule,
  type SampleColumn,
  withoutCodes,
} from '../../genetics/missing-codes.js';

export interface MissingCodeFlags {
  readonly missingCodes?: MissingCodeRule;
  readonly minus9?: 'missing' | 'number';
}

/**
 * Turns `codes` into missing values, or leaves them, as the flags say. Where no flag decides, it adds a note of what it
 * did.
 * @param isPlink Whether the column is from one of PLINK's files.
 */
export function applyMissingCodes(
  name: string,
  column: SampleColumn,
  codes: readonly MissingCode[],
  isPlink: boolean,
  { missingCodes, minus9 }: MissingCodeFlags,
  notes: string[],
): SampleColumn {
  const isMissing = (code: MissingCode): boolean => {
    const isMinus9 = code.value === MINUS_9;
    if (isMinus9 && minus9 !== undefined) return minus9 === 'missing';
    if (missingCodes !== undefined) return missingCodes === 'plink';
    const [value, cells] = [describe(code.value), cellsWith(code, name)];
    const [keep, drop] = isMinus9
      ? ['--minus-9 number', '--minus-9 missing']
      : ['--missing-codes none', '--missing-codes plink'];
    const kind = typeof code.value === 'number' ? 'a number' : 'text';
    notes.push(
      isPlink
        ? `${value} is missing in ${cells}, as in PLINK; if it is a value, give ${keep}`
        : `${value} is ${kind} in ${cells}; if it means missing, give ${drop}`,
    );
    return isPlink;
  };
  return withoutCodes(column, codes.filter(isMissing));
}
