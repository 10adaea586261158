export const OFFSET_BYTES = 4;

/** Enough of a table of FlatBuffers to measure what it holds. Reading outside its bytes is a RangeError. */
export class FlatTable {
  /** Where it lies in the bytes. */
  readonly at: number;
  readonly #slots: number;

  constructor(
    private readonly bytes: Buffer,
    pointer: number = 0,
  ) {
    this.at = pointer + bytes.readInt32LE(pointer);
    this.#slots = this.at - bytes.readInt32LE(this.at);
  }

  #place(slot: number): number | undefined {
    const entry = 4 + 2 * slot;
    // Signed, as the library reads them.
    const offset = entry < this.bytes.readInt16LE(this.#slots) ? this.bytes.readInt16LE(this.#slots + entry) : 0;
    return offset === 0 ? undefined : this.at + offset;
  }

  byte(slot: number): number {
    const place = this.#place(slot);
    return place === undefined ? 0 : this.bytes.readUInt8(place);
  }

  long(slot: number): number {
    const place = this.#place(slot);
    return place === undefined ? 0 : Number(this.bytes.readBigInt64LE(place));
  }

  table(slot: number): FlatTable {
    const place = this.#place(slot);
    if (place === undefined) throw new Error('a message is incomplete');
    return new FlatTable(this.bytes, place);
  }

  /** Where each item of a vector lies. */
  items(slot: number, itemBytes: number): number[] {
    const place = this.#place(slot);
    if (place === undefined) return [];
    const start = place + this.bytes.readInt32LE(place) + OFFSET_BYTES;
    const length = this.bytes.readUInt32LE(start - OFFSET_BYTES);
    if (start + length * itemBytes > this.bytes.length) throw new Error('a list is longer than its message');
    return Array.from({ length }, (_, i) => start + i * itemBytes);
  }

  tables(slot: number): FlatTable[] {
    return this.items(slot, OFFSET_BYTES).map((pointer) => new FlatTable(this.bytes, pointer));
  }

  /** The first number of each item of a vector of structs. */
  longs(slot: number, itemBytes: number): number[] {
    return this.items(slot, itemBytes).map((at) => Number(this.bytes.readBigInt64LE(at)));
  }
}
