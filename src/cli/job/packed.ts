// Items and rows as plain JSON. Shard files hold this form, and checkpoints its hash, so it never changes.

import { type Matrix, matrix } from '../../index.js';
import type { Item } from '../../io/index.js';
import type { PackedRows } from './stored-forms.js';

/** What JSON lacks is written as { "$": kind, "value": … }. */
export type PackedItem = Record<string, unknown>;

export const packItem = (item: Item): PackedItem => pack(item) as PackedItem;
export const unpackItem = (packed: PackedItem): Item => unpack(packed) as Item;

const mapFields = (record: object, change: (field: unknown) => unknown): object =>
  Object.fromEntries(Object.entries(record).map(([name, field]) => [name, change(field)]));

function pack(value: unknown): unknown {
  if (value === undefined) return { $: 'undefined', value: null };
  if (Object.is(value, -0)) return { $: 'number', value: '-0' };
  if (typeof value === 'number' && !Number.isFinite(value)) return { $: 'number', value: `${value}` };
  if (typeof value !== 'object' || value === null) return value;
  if (!ArrayBuffer.isView(value)) return Array.isArray(value) ? value.map(pack) : mapFields(value, pack);
  const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  return { $: Reflect.get(value, Symbol.toStringTag), value: bytes.toString('base64') };
}

function unpack(packed: unknown): unknown {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (!('$' in packed)) return Array.isArray(packed) ? packed.map(unpack) : mapFields(packed, unpack);
  const { $: kind, value } = packed as { $: string; value: string };
  if (kind === 'undefined') return undefined;
  if (kind === 'number') return Number(value);
  if (!/^(Big)?(Float|Int|Uint)\d+Array$/.test(kind)) throw new TypeError(`an item cannot hold a ${kind}`);
  return new (Reflect.get(globalThis, kind))(new Uint8Array(Buffer.from(value, 'base64')).buffer);
}

export function packRows(rows: ArrayLike<number>[]): PackedRows {
  const width = rows[0].length;
  const bytes = Buffer.alloc(rows.length * width * Float64Array.BYTES_PER_ELEMENT);
  let at = 0;
  for (const row of rows) for (let column = 0; column < width; column++) at = bytes.writeDoubleLE(row[column], at);
  return { width, base64: bytes.toString('base64') };
}

export function unpackRows({ width, base64 }: PackedRows): Matrix<Float64Array> {
  const bytes = Buffer.from(base64, 'base64');
  const data = new Float64Array(bytes.length / Float64Array.BYTES_PER_ELEMENT);
  for (let at = 0; at < data.length; at++) data[at] = bytes.readDoubleLE(at * Float64Array.BYTES_PER_ELEMENT);
  return matrix(data, width);
}
