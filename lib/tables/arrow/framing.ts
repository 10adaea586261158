// The library trusts its input: a wrong count in a message would fill the heap, and a lost batch would go unnoticed. So
// the messages' counts and places are checked first. The slots are those of Arrow's Message.fbs, Schema.fbs and File.fbs.
import { pause, type Steps } from '../../native/steps.js';
import type { TableFile } from '../table-file.js';
import { FlatTable, OFFSET_BYTES } from './flat-table.js';

const MAGIC = 'ARROW1';
const PADDED_MAGIC_BYTES = 8;
const CONTINUATION = -1;
const Kind = { end: 0, schema: 1, dictionary: 2, rows: 3 } as const;
const UNION_TYPE = 14;
const [NODE_BYTES, BLOCK_BYTES] = [16, 24];
/** Padding, and the mark that ends a stream. A batch's message is longer. */
const MAX_GAP_BYTES = 72;
const MAX_DEPTH = 64;

/** Of a record batch, which has a node for each column and for each of their children. */
export interface BatchShape {
  readonly rows: number;
  readonly nodes: number;
}

interface Message {
  readonly kind: number;
  readonly start: number;
  readonly end: number;
  readonly shape?: BatchShape;
}

export interface Framed {
  readonly shapes: readonly BatchShape[];
  /** The messages, as a stream has them. */
  readonly pieces: Buffer[];
}

const shapesOf = (messages: readonly Message[]): BatchShape[] => messages.flatMap(({ shape }) => shape ?? []);

function damaged(cause: string): never {
  throw new Error(cause);
}

/** @param room How many more fields there can be, unless several share their bytes. */
function checkFields(file: TableFile, fields: readonly FlatTable[], depth: number, room: { left: number }): void {
  if (fields.length > 0 && depth > MAX_DEPTH)
    throw file.error(`is damaged, or nests types deeper than the limit of ${MAX_DEPTH}`);
  for (const field of fields) {
    room.left -= 1 + field.items(6, OFFSET_BYTES).length;
    if (field.byte(2) === UNION_TYPE) room.left -= field.table(3).items(1, OFFSET_BYTES).length;
    if (room.left < 0) damaged('its columns overlap');
    checkFields(file, field.tables(5), depth + 1, room);
  }
}

function checkSchema(file: TableFile, schema: FlatTable, bytes: number): void {
  if (schema.byte(0) !== 0) throw file.error('is an Arrow file in big-endian order, which cannot be read');
  schema.items(2, OFFSET_BYTES);
  checkFields(file, schema.tables(1), 1, { left: bytes / OFFSET_BYTES });
}

/** The length of each node. */
function nodesOf(batch: FlatTable): number[] {
  const buffers = batch.items(2, NODE_BYTES).length;
  if (batch.longs(4, 8).some((count) => count > buffers)) damaged('a batch lacks buffers');
  return batch.longs(1, NODE_BYTES);
}

function messageAt(file: TableFile, bytes: Buffer, start: number): Message {
  const upTo = (end: number): number => {
    if (end > bytes.length) throw file.error('is cut short or damaged: it ends within a message of Arrow');
    return end;
  };
  const head = upTo(start + (bytes.readInt32LE(upTo(start + 4) - 4) === CONTINUATION ? 8 : 4));
  const body = upTo(head + bytes.readUInt32LE(head - 4));
  if (body === head) return { kind: Kind.end, start, end: head };
  const message = new FlatTable(bytes.subarray(head, body));
  const [kind, header, end] = [message.byte(1), message.table(2), upTo(body + message.long(3))];
  if (end < body) damaged('a message has a negative length');
  message.items(4, OFFSET_BYTES);
  if (kind === Kind.rows) return { kind, start, end, shape: { rows: header.long(0), nodes: nodesOf(header).length } };
  if (kind === Kind.schema) checkSchema(file, header, body - head);
  else if (kind !== Kind.dictionary) damaged('a message is no part of a table');
  // The library decodes a dictionary at once, so bound its length: each distinct value takes at least one bit.
  else if (nodesOf(header.table(1)).some((count) => count < 0 || count > 8 * (end - start)))
    damaged('a dictionary has more entries than bits');
  return { kind, start, end };
}

function* frameStream(file: TableFile, bytes: Buffer): Steps<Framed> {
  const messages: Message[] = [];
  for (let at = 0; at < bytes.length; at = messages[messages.length - 1].end) {
    const message = messageAt(file, bytes, at);
    if ((message.kind === Kind.schema) !== (at === 0)) damaged('it does not have one schema, at its start');
    if (message.kind === Kind.end && message.end < bytes.length) damaged('other bytes follow the end of its stream');
    if (message.kind === Kind.end) return { shapes: shapesOf(messages), pieces: [bytes] };
    messages.push(message);
    yield* pause();
  }
  throw file.error('is cut short: it lacks the mark that ends an Arrow stream');
}

/** Builds a schema message that points at the schema in the footer, since not every file has such a message. */
function schemaMessage(footer: Buffer, root: FlatTable): Buffer {
  const [vtable, table, tableBytes] = [[10, 12, 8, 10, 4], 16, 12];
  const head = Buffer.alloc(4 + table + tableBytes);
  head.writeInt32LE(table + tableBytes + footer.length);
  const message = head.subarray(4);
  message.writeInt32LE(table);
  for (const [i, entry] of vtable.entries()) message.writeInt16LE(entry, 4 + 2 * i);
  message.writeInt32LE(table - 4, table);
  message.writeInt32LE(tableBytes - 4 + root.table(1).at, table + 4);
  message.writeInt16LE(root.byte(0), table + 8);
  message.writeUInt8(Kind.schema, table + 10);
  return Buffer.concat([head, footer]);
}

function* frameFile(file: TableFile, bytes: Buffer): Steps<Framed> {
  const footerEnd = bytes.length - MAGIC.length - 4;
  if (footerEnd < PADDED_MAGIC_BYTES || bytes.toString('latin1', footerEnd + 4) !== MAGIC)
    throw file.error('is cut short or damaged: it starts as an Arrow file, but does not end as one');
  const footerStart = footerEnd - bytes.readUInt32LE(footerEnd);
  if (footerStart < PADDED_MAGIC_BYTES) damaged('its footer is longer than the file');
  const footer = bytes.subarray(footerStart, footerEnd);
  const root = new FlatTable(footer);
  checkSchema(file, root.table(1), footer.length);

  // The dictionaries come first. Polars writes them after the rows, where the library would not look for them.
  const messages: Message[] = [];
  for (const [slot, kind] of [Kind.dictionary, Kind.rows].entries()) {
    for (const start of root.longs(2 + slot, BLOCK_BYTES)) {
      const message = messageAt(file, bytes, start);
      if (message.kind !== kind) damaged('its footer points at no batch');
      messages.push(message);
      yield* pause();
    }
  }

  const spans = [...messages, { start: footerStart, end: footerEnd }].sort((a, b) => a.start - b.start);
  const first = bytes.readInt32LE(PADDED_MAGIC_BYTES) === CONTINUATION && messageAt(file, bytes, PADDED_MAGIC_BYTES);
  // Allow for a schema that is stored without a message's frame. It is no longer than the footer, which repeats it.
  let reached = Math.min(spans[0].start, PADDED_MAGIC_BYTES + footer.length);
  if (first) reached = first.kind === Kind.schema ? first.end : first.start;
  for (const { start, end } of spans) {
    if (start < reached || start - reached > MAX_GAP_BYTES) damaged('its footer does not list each batch once');
    reached = end;
  }
  return {
    shapes: shapesOf(messages),
    pieces: [schemaMessage(footer, root), ...messages.map(({ start, end }) => bytes.subarray(start, end))],
  };
}

/** Throws for a file or a stream that is cut short, or whose messages do not fit together. */
export function frame(file: TableFile, bytes: Buffer): Steps<Framed> {
  return bytes.toString('latin1', 0, MAGIC.length) === MAGIC ? frameFile(file, bytes) : frameStream(file, bytes);
}
