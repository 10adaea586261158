// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns match bytes, not text

/** Tested on the first bytes, read as Latin-1. PARE is an encrypted file, and text may start with either word. */
export const PARQUET_START = /^PAR[1E].{0,32}[\0-\x08\x15]/s;

export function startsAsParquet(head: Buffer): boolean {
  return PARQUET_START.test(head.toString('latin1', 0, 64));
}

/** A file, a stream, or Feather's first version. */
export const ARROW_START = /^(ARROW1\0|\xff{4}...\0|FEA1\0)/s;

export function startsAsArrow(head: Buffer): boolean {
  return ARROW_START.test(head.toString('latin1', 0, 8));
}

/** A zip archive, or Microsoft's older container. Only their contents tell whether they hold a workbook. */
export function startsAsWorkbook(head: Buffer): boolean {
  return /^(PK\x03\x04|PK\x05\x06|\xd0\xcf\x11\xe0)/.test(head.toString('latin1', 0, 4));
}
