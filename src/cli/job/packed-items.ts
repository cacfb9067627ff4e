// The items of --start as plain JSON. Shard files hold this form, and checkpoints its hash, so it never changes.
import type { Item } from '../../io/index.js';

/** What JSON lacks is written as { "$": kind, "value": … }. */
export type PackedItem = Record<string, unknown>;

export function packItem(item: Item): PackedItem {
  return pack(item) as PackedItem;
}

export function unpackItem(packed: PackedItem): Item {
  return unpack(packed) as Item;
}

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
