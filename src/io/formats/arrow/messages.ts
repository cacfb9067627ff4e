// The framing of Arrow's IPC formats: https://arrow.apache.org/docs/format/Columnar.html#serialization-and-interprocess-communication-ipc

import type { RecordBatch, Schema } from '@uwdata/flechette';
import { damaged } from '../../faults.js';
import type { Ranges } from '../../parts.js';
import { ByteReader, byteString, type Chunks, concat } from '../../sources/bytes.js';
import { viewOf } from '../../sources/ranges.js';
import { checkSize, decoding } from '../binary/guards.js';
import type * as Flechette from '../packages/arrow.js';

export type Library = typeof Flechette;
export type Message = NonNullable<ReturnType<Library['decodeMessage']>>;

/** Reads a field of a Flatbuffers table. */
type Fields = ReturnType<Library['readObject']>;

export interface Footer {
  schema: Schema;
  dictionaries: StoredMessage[];
  records: StoredMessage[];
}

interface StoredMessage {
  start: number;
  read(): Promise<Message>;
  /** Of a record batch, from its head alone. */
  countRows(): Promise<number>;
}

const SMALLER = 'write the file with smaller record batches';
const CONTINUATION = -1;

export async function readFooter(file: Ranges, library: Library): Promise<Footer> {
  const tail = await file.read(Math.max(0, file.size - 10), file.size);
  const length = byteString(tail.subarray(4)) === 'ARROW1' ? viewOf(tail).getUint32(0, true) : file.size;
  if (length + 10 > file.size) throw damaged('the Arrow footer is missing');
  checkSize(length, 'the footer comes', 'write the file with fewer record batches');
  const bytes = await file.read(file.size - 10 - length, file.size - 10);

  return decoding(() => {
    // Flatbuffers number a table's fields 4, 6, 8 and so on. Here: version, schema, dictionaries, record batches.
    const field = library.readObject(bounded(bytes), 0);
    const schema = schemaIn(field, 6, library);
    const [dictionaries, records] = [8, 10].map((place) =>
      field(place, library.decodeBlocks, []).map(({ offset, metadataLength, bodyLength }) => ({
        start: offset,
        async read(): Promise<Message> {
          const end = offset + metadataLength + bodyLength;
          if (offset < 0 || end > file.size) throw damaged();
          checkSize(end - offset, 'a record batch comes', SMALLER);
          return decode(await file.read(offset, end), library);
        },
        async countRows(): Promise<number> {
          if (offset < 0 || metadataLength < 0 || offset + metadataLength > file.size) throw damaged();
          const head = await file.read(offset, offset + metadataLength);
          return decoding(() => messageIn(head, library)(8, library.readObject)?.(4, library.readInt64, 0) ?? 0);
        },
      })),
    );
    if (!schema) throw damaged();
    return { schema, dictionaries, records };
  });
}

/** Returns whether the stream's end was marked, which the format leaves to the writer. */
export async function* streamMessages(chunks: Chunks, library: Library): AsyncGenerator<Message, boolean> {
  const reader = new ByteReader(chunks);
  async function exactly(length: number): Promise<Uint8Array> {
    checkSize(length, 'a record batch comes', SMALLER);
    const bytes = await reader.take(length);
    if (bytes.length < length) throw damaged();
    return bytes;
  }
  for (let isClosed = false; ; ) {
    const prefix = await reader.take(8);
    if (prefix.length === 0) return isClosed;
    if (prefix.length < 8 || viewOf(prefix).getInt32(0, true) !== CONTINUATION) throw damaged();
    const head = await exactly(viewOf(prefix).getInt32(4, true));
    isClosed = head.length === 0;
    if (isClosed) continue;
    const body = await exactly(decoding(() => library.readObject(head, 0)(10, library.readInt64, 0)));
    yield decode(concat([prefix, head, body]), library);
  }
}

function decode(bytes: Uint8Array, library: Library): Message {
  if (decoding(() => longestList(bytes, library)) > bytes.length) throw damaged();
  const message = decoding(() => library.decodeMessage(bytes, 0));
  if (!message?.content) throw damaged();
  return message;
}

/** Flechette trusts the lengths of lists, and past the last byte it would read zeros for minutes. */
function bounded(bytes: Uint8Array): Uint8Array {
  function get(_: Uint8Array, key: string): unknown {
    const value = Reflect.get(bytes, key);
    if (value === undefined) throw damaged();
    return typeof value === 'function' ? value.bind(bytes) : value;
  }
  return new Proxy(bytes, { get });
}

function schemaIn(field: Fields, place: number, library: Library): Schema | null {
  const version = field(4, library.readInt16, 0) as Parameters<Library['decodeSchema']>[2];
  return field(place, (bytes, at) => library.decodeSchema(bytes, at, version));
}

function messageIn(bytes: Uint8Array, { readObject }: Library): Fields {
  return readObject(bytes, viewOf(bytes).getInt32(0, true) === CONTINUATION ? 8 : 4);
}

/** Of a message's columns, buffers and counts. Flechette trusts their lengths, and would build billions of entries. */
function longestList(bytes: Uint8Array, library: Library): number {
  const { MessageHeader, readObject } = library;
  const view = viewOf(bytes);
  const lengthAt = (_: Uint8Array, at: number): number => view.getInt32(at + view.getInt32(at, true), true);
  const message = messageIn(bounded(bytes), library);
  const type = message(6, (_, at) => bytes[at], 0);
  if (type === MessageHeader.Schema) return schemaIn(message, 8, library)?.fields.length ?? 0;
  const header = message(8, readObject);
  const batch = type === MessageHeader.DictionaryBatch ? header?.(6, readObject) : header;
  return Math.max(...[6, 8, 12].map((field) => batch?.(field, lengthAt, 0) ?? 0));
}

/** Checks what a batch unpacks to, and loads its codec. */
export async function prepareBatch(record: RecordBatch, body: Uint8Array, library: Library): Promise<void> {
  const { regions, compression, nodes } = record;
  const sizeOf = ({ offset, length }: (typeof regions)[number]): number =>
    length === 0 || !compression ? length : Math.max(length, library.readInt64(body, offset));
  const unpacked = decoding(() => regions.reduce((sum, region) => sum + sizeOf(region), 0));
  // Nulls and runs of equal values take no room in the file.
  const values = nodes.reduce((sum, node) => sum + node.length, 0);
  checkSize(Math.max(unpacked, values * 4), 'a record batch unpacks', SMALLER);
  if (!compression) return;

  const packed = compression.codec === library.CompressionType.ZSTD ? await import('../packages/codecs.js') : undefined;
  await packed?.prepareZstd(unpacked);
  const decode = packed?.decompressZstd ?? ((frame, size) => unpackLz4(frame, new Uint8Array(size), library));
  library.setCompressionCodec(compression.codec, { decode, encode: (bytes) => bytes });
}

/** Lz4js looks for a block's checksum before the block, and it follows it; so only the blocks are left to the library. */
function unpackLz4(frame: Uint8Array, output: Uint8Array, library: Library): Uint8Array {
  const view = viewOf(frame);
  if (view.getUint32(0, true) !== 0x184d2204) throw damaged();
  const [checksumBytes, sizeBytes] = [frame[4] & 0x10 ? 4 : 0, frame[4] & 0x08 ? 8 : 0];
  let written = 0;
  for (let at = 7 + sizeBytes; view.getUint32(at, true) !== 0; ) {
    const isStored = view.getInt32(at, true) < 0;
    const length = view.getInt32(at, true) & 0x7fffffff;
    at += 4;
    if (at + length > frame.length || written > output.length) throw damaged();
    if (isStored) output.set(frame.subarray(at, at + length), written);
    written = isStored ? written + length : library.decompressLz4Block(frame, output, at, length, written);
    at += length + checksumBytes;
  }
  if (written !== output.length) throw damaged();
  return output;
}
