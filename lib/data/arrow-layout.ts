// The parts of Arrow's objects that we read, as apache-arrow and Flechette (Arquero's reader) both have them.

/** Type ids from Arrow's Schema.fbs; both libraries give a dictionary −1. */
export const ARROW_TYPE = {
  dictionary: -1,
  null: 1,
  int: 2,
  float: 3,
  utf8: 5,
  bool: 6,
  decimal: 7,
  date: 8,
  timestamp: 10,
  largeUtf8: 20,
  utf8View: 24,
} as const;

export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  /** Of a decimal. */
  readonly scale?: number;
  /** Of a date or a timestamp. */
  readonly unit?: number;
  /** Of a dictionary, in apache-arrow and in Flechette. */
  readonly isOrdered?: boolean;
  readonly ordered?: boolean;
}

type ArrowValues =
  | Float64Array
  | Float32Array
  | Int32Array
  | Int16Array
  | Int8Array
  | Uint32Array
  | Uint16Array
  | Uint8Array
  | BigInt64Array
  | BigUint64Array;

/** A slice's `values` and offsets start at its first row, but its bitmaps start `offset` bits earlier. */
export interface ArrowChunk {
  readonly length: number;
  readonly nullCount: number;
  readonly offset?: number;
  /** Elements of `values` for each row. */
  readonly stride?: number;
  readonly values: ArrowValues;
  readonly dictionary?: ArrowVector;
  // apache-arrow's names.
  readonly nullBitmap?: Uint8Array;
  readonly valueOffsets?: Int32Array | BigInt64Array;
  // Flechette's.
  readonly validity?: Uint8Array;
  readonly offsets?: Int32Array | BigInt64Array;
}

export interface ArrowVector extends Iterable<unknown> {
  readonly type: ArrowType;
  readonly length: number;
  readonly data: readonly ArrowChunk[];
}

/** A Table or a RecordBatch. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  getChildAt(index: number): ArrowVector;
}

export function isArrowVector(value: unknown): value is ArrowVector {
  const vector = value as Partial<ArrowVector> | null | undefined;
  return typeof vector?.type?.typeId === 'number' && Array.isArray(vector.data);
}

export function isArrowTable(value: unknown): value is ArrowTable {
  const table = value as Partial<ArrowTable> | null | undefined;
  return typeof table?.getChildAt === 'function' && Array.isArray(table.schema?.fields);
}

export function bitAt(bits: Uint8Array, position: number): number {
  return (bits[position >>> 3] >> (position & 7)) & 1;
}

/** Whether a row of the chunk has a value. A null row's slot may hold anything, or be absent. */
export function presence(chunk: ArrowChunk): (row: number) => boolean {
  const bits = chunk.nullBitmap ?? chunk.validity;
  const offset = chunk.offset ?? 0;
  if (chunk.nullCount === 0 || !bits?.length) return () => true;
  return (row) => bitAt(bits, offset + row) === 1;
}

/** Calls `visit` for each chunk that has a value, with the position of its first row. */
export function forEachChunk(vector: ArrowVector, visit: (chunk: ArrowChunk, first: number) => void): void {
  let first = 0;
  for (const chunk of vector.data) {
    if (chunk.nullCount < chunk.length) visit(chunk, first);
    first += chunk.length;
  }
}
