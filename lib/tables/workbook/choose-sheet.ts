import { describe } from '../../checks/describe.js';
import type { Remark } from '../format.js';
import type { TableFile } from '../table-file.js';
import type { Archive } from './archive.js';
import type { Sheet } from './contents.js';
import { glanceAt } from './survey.js';

const MAX_LISTED_SHEETS = 20;

export interface Choice {
  readonly name: string;
  readonly part: string;
  readonly guess?: Remark;
}

function list(sheets: readonly Sheet[]): string {
  const names = sheets
    .slice(0, MAX_LISTED_SHEETS)
    .map(({ name, isHidden }) => describe(name) + (isHidden ? ' (hidden)' : ''));
  return names.join(', ') + (sheets.length > names.length ? ` and ${sheets.length - names.length} more` : '');
}

/** Excel allows no two names that differ only in case. A numeral that names no sheet is a number, as from the command. */
function askedSheet(file: TableFile, sheets: readonly Sheet[], asked: string | number): Choice {
  const named = typeof asked === 'string' && sheets.find(({ name }) => name.toLowerCase() === asked.toLowerCase());
  const sheet = named || (/^\d+$/.test(String(asked)) ? sheets[Number(asked) - 1] : undefined);
  if (sheet === undefined)
    throw file.error(
      `has no sheet ${describe(asked)}; its sheets, which count from 1, are ${list(sheets)}`,
      'ERR_VALUE',
    );
  const { name, part } = sheet;
  if (part === undefined) throw file.error(`has no cells in its sheet ${describe(name)}, which may be a chart`);
  return { name, part };
}

/** The sheet that was asked for, or else the first visible one that holds a table. */
export async function chooseSheet(file: TableFile, archive: Archive, sheets: readonly Sheet[]): Promise<Choice> {
  if (file.settings.sheet !== undefined) return askedSheet(file, sheets, file.settings.sheet);
  const filled: (Sheet & Choice & { rank: number })[] = [];
  for (const { name, isHidden, part } of sheets) {
    if (part === undefined) continue;
    const holds = await glanceAt(file, archive, part);
    if (holds !== 'nothing')
      filled.push({ name, isHidden, part, rank: (isHidden ? 2 : 0) + (holds === 'table' ? 0 : 1) });
  }
  const [best, ...others] = filled.sort((a, b) => a.rank - b.rank);
  if (best === undefined) throw file.error('is a workbook without a value in any sheet');
  if (others.length === 0) return best;
  const message =
    `${file.label} is read from its sheet ${describe(best.name)}, though there are values in ${list(others)} too; ` +
    `set ${file.option('sheet')} to choose`;
  return { ...best, guess: { message, isGuess: true } };
}
