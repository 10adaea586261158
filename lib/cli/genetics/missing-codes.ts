import { describe } from '../../checks/describe.js';
import { factor, isFactor } from '../../data/factor.js';
import type { SampleColumn, SampleFlags } from './sample-file.js';

const PLINK_MISSING = -9;
/** In any other case, NONE is a category, as among medicines. */
const PLINK_MISSING_WORD = /^(NONE|[Nn][Aa][Nn]?)$/;

/** Applies PLINK's codes for missing values, and adds to `notes` what became of −9. Numbers are changed in place. */
export function applyMissingCodes(
  name: string,
  column: SampleColumn,
  isPlink: boolean,
  { minus9, naIsText }: SampleFlags,
  notes: string[],
): SampleColumn {
  const isMissing = minus9 === undefined ? isPlink : minus9 === 'missing';
  const noteCodes = (count: number): void => {
    if (count === 0 || minus9 !== undefined) return;
    const cells = `${count} ${count === 1 ? 'cell' : 'cells'} of ${describe(name)}`;
    notes.push(
      isMissing
        ? `-9 is missing in ${cells}, as in PLINK; if it is a value, give --minus-9 number`
        : `-9 is a number in ${cells}; if it means missing, give --minus-9 missing`,
    );
  };
  if (!isFactor(column)) {
    let count = 0;
    for (let row = column.indexOf(PLINK_MISSING); row >= 0; row = column.indexOf(PLINK_MISSING, row + 1), count++)
      if (isMissing) column[row] = Number.NaN;
    noteCodes(count);
    return column;
  }
  const isMinus9 = column.levels.map((level) => Number(level) === PLINK_MISSING);
  noteCodes(column.codes.filter((code) => isMinus9[code]).length);
  const isCode = (level: string, code: number): boolean =>
    isMinus9[code] ? isMissing : isPlink && !naIsText && PLINK_MISSING_WORD.test(level);
  return factor(column, { levels: column.levels.filter((level, code) => !isCode(level, code)) });
}
