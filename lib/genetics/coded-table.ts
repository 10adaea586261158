import { describe } from '../checks/describe.js';
import { isFactor } from '../data/factor.js';
import type { DataColumn, Table } from '../data/table.js';
import {
  casesAsOnes,
  cellsWith,
  countStatuses,
  type MissingCode,
  type MissingCodeRule,
  missingCodesIn,
  missingStatusIn,
  withoutCodes,
} from './missing-codes.js';
import { explicitResponse, type ResponseColumns, wordsIn } from './response.js';

const CONTROL_WORD = /^(controls?|unaffected|no?|false|0|1)$/i;
const OR_NONE = "or 'none' if it is a value";

function codeWarning(code: MissingCode, name: string, remedy: string): string {
  return `${describe(code.value)}, which is missing to PLINK, is fitted as a value in ${cellsWith(code, name)}; ${remedy}`;
}

/**
 * The data as `assoc` reads them under its option `missingCodes`. A column is examined when the formula first asks for
 * it, so the warnings cover what an expression or a dot uses, and nothing else.
 */
export class CodedTable {
  readonly table: Table;
  readonly warnings: string[] = [];

  /** @param rows The rows that match a sample. */
  constructor(
    data: Table,
    private readonly rows: Int32Array,
    private readonly response: ResponseColumns,
    private readonly isLogistic: boolean,
    private readonly rule: MissingCodeRule | undefined,
  ) {
    const columns = new Map<string, DataColumn | undefined>();
    this.table = {
      ...data,
      column: (name) => {
        const column = data.column(name);
        if (!columns.has(name)) columns.set(name, column && this.#read(name, column));
        return columns.get(name);
      },
    };
  }

  #read(name: string, column: DataColumn): DataColumn {
    if (this.rule === 'none' || column.kind === 'logical' || column.kind === 'dates') return column;
    const { rows, response } = this;
    const isLogisticResponse = this.isLogistic && name === response.whole;
    const cells = column.kind === 'factor' ? column.factor : column.values;
    const codes = missingCodesIn(name, cells, rows);
    if (name === response.whole || name === response.status) {
      const zeros = missingStatusIn(withoutCodes(cells, codes), rows);
      if (isLogisticResponse || name === response.status) codes.push(...zeros);
      else this.#warn(zeros, name, "for controls and cases, give family: 'binomial' and missingCodes: 'plink'");
    }
    if (this.rule === undefined) this.#warn(codes, name, `give missingCodes: 'plink' to leave it out, ${OR_NONE}`);

    const read = this.rule === 'plink' ? withoutCodes(cells, codes) : cells;
    const [zeros, , twos] = (isLogisticResponse && this.rule === 'plink' && countStatuses(read, rows)) || [0, 0, 0];
    if (zeros === 0 && twos > 0) return { kind: 'numeric', values: casesAsOnes(read) };
    if (!isFactor(read)) return { ...column, values: read } as DataColumn;
    if (isLogisticResponse) this.#warnOfWords(name, wordsIn(read, rows));
    return { ...column, factor: read } as DataColumn;
  }

  #warn(codes: readonly MissingCode[], name: string, remedy: string): void {
    this.warnings.push(...codes.map((code) => codeWarning(code, name, remedy)));
  }

  /**
   * 'case' sorts before 'control', which would reverse the sign of every effect, with nothing in the results to show
   * it.
   */
  #warnOfWords(name: string, words: readonly string[]): void {
    // With more than two levels, the model itself warns.
    if (words.length !== 2 || CONTROL_WORD.test(words[0])) return;
    const rule = `in ${describe(name)}, the first level, ${describe(words[0])}, is a control and ${describe(words[1])} is a case`;
    this.warnings.push(`${rule}; to choose the cases, write a response such as ${explicitResponse(name, words)}`);
  }
}
