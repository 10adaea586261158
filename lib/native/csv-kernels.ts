/** Characters are ASCII codes, with 0 for none. */
export type CsvSyntax = [
  delimiter: number,
  quote: number,
  backslashEscapes: boolean,
  comment: number,
  keepsStrayQuotes: boolean,
];
export type CsvRules = [padsRows: boolean, spareCells: number, amountsDecimal: number];
export type CsvMarks = [decimal: number, thousands: number];
export type CsvWordBuffers = [starts: Int32Array, lines: Int32Array, counts: Int32Array, text: Uint8Array];

// These lists mirror the enums and structs of native/core/csv, which document them.
export const Fault = { none: 0, openQuote: 1, textAfterQuote: 2, shortRow: 3, longRow: 4 } as const;
export const Form = { point: 1, comma: 2, surePoint: 4, sureComma: 8, real: 16, identifier: 32, large: 64 } as const;
export const Use = { skip: 0, numbers: 1, text: 2, expectEmpty: 3, amounts: 4 } as const;
export const Spelling = {
  forms: 0,
  pointLine: 1,
  pointOffset: 2,
  commaLine: 3,
  commaOffset: 4,
  strayQuoteLine: 5,
  size: 6,
} as const;
export const SampleRow = {
  line: 0,
  offset: 1,
  cellsEnd: 2,
  used: 3,
  filled: 4,
  numbers: 5,
  forms: 6,
  size: 7,
} as const;
export const CellKind = { noNumber: 127, quoted: 128 } as const;

/** The text that the kernel gives for a cell that a short row lacks. */
export const ABSENT_CELL = '\r';

export interface CsvSample {
  rows: Int32Array;
  ends: Int32Array;
  kinds: Uint8Array;
  text: Uint8Array;
  fault: number;
  faultLine: number;
}

export interface CsvBlock {
  rows: number;
  bytes: number;
  lines: number;
  fault: number;
  faultLine: number;
  faultCells: number;
  unnamedLine: number;
  unnamedColumn: number;
  spellings: Int32Array;
  firstWords: Int32Array;
  wordBytes: number;
}

export interface CsvKernels {
  prepareCsvColumn(column: Float64Array): void;
  countCsvLines(bytes: Uint8Array): number;
  splitCsvRows(...args: [bytes: Uint8Array, ...CsvSyntax, ...CsvMarks, maxRows: number, maxCells: number]): CsvSample;
  readCsvBlock(
    ...args: [
      bytes: Uint8Array,
      ...CsvSyntax,
      ...CsvMarks,
      ...CsvRules,
      missing: Float64Array,
      uses: Int32Array,
      capacity: number,
      numbers: Float64Array,
      codes: Int32Array,
      ...CsvWordBuffers,
    ]
  ): CsvBlock;
  sortCsvLevels(
    text: Uint8Array,
    starts: Int32Array,
    firsts: Int32Array,
    codes: Int32Array,
    levelText: Uint8Array,
    levelEnds: Int32Array,
    levelCounts: Int32Array,
  ): void;
}
