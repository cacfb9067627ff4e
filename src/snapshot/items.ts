// Items as JSON. What JSON lacks is written as { "$": kind, "value": … }.
import { fromBase64, toBase64 } from '../base64.js';
import { AllotError } from '../errors.js';
import { typedArrayKind } from '../matrix.js';

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

const TYPED_ARRAYS = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

const tagged = (kind: string, value: Json): Json => ({ $: kind, value });

export function packItem(item: unknown, position: number): Json {
  const ancestors = new Set<unknown>();
  const refuse = (what: string): never => {
    const advice = 'use plain data, such as an id that your callbacks look up';
    throw new AllotError('snapshot', `item ${position}: a snapshot cannot hold ${what}; ${advice}`, { position });
  };

  function pack(value: unknown): Json {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'number') {
      if (Object.is(value, -0)) return tagged('number', '-0');
      return Number.isFinite(value) ? value : tagged('number', `${value}`);
    }
    if (typeof value === 'bigint') return tagged('bigint', `${value}`);
    if (value === undefined) return tagged('undefined', null);
    if (typeof value !== 'object') return refuse(`a ${typeof value}`);
    if (ancestors.has(value)) return refuse('an object that contains itself');
    ancestors.add(value);
    const packed = packObject(value);
    ancestors.delete(value);
    return packed;
  }

  function packObject(value: object): Json {
    const kind = typedArrayKind(value);
    if (kind && kind in TYPED_ARRAYS) return tagged(kind, toBase64(value as ArrayBufferView));
    if (Array.isArray(value)) return Array.from(value, pack);
    if (value instanceof Map) return tagged('Map', Array.from(value, pack));
    if (value instanceof Set) return tagged('Set', Array.from(value, pack));
    if (value instanceof Date) return tagged('Date', pack(value.getTime()));
    const prototype = Object.getPrototypeOf(value);
    // A plain object of any realm has a prototype with none of its own.
    if (prototype && Object.getPrototypeOf(prototype)) return refuse(`an instance of ${value.constructor?.name}`);
    const entries = Object.entries(value).map(([name, field]): [string, Json] => [name, pack(field)]);
    return Object.hasOwn(value, '$') ? tagged('object', entries) : Object.fromEntries(entries);
  }

  return pack(item);
}

export function unpackItem(json: Json): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map(unpackItem);
  if (!Object.hasOwn(json, '$')) {
    const fields: Record<string, unknown> = { ...json };
    for (const name of Object.keys(fields)) fields[name] = unpackItem(json[name]);
    return fields;
  }
  const value = unpackItem(json.value);
  switch (json.$) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(value);
    case 'bigint':
      return BigInt(value as string);
    case 'Date':
      return new Date(value as number);
    case 'Set':
      return new Set(value as unknown[]);
    case 'Map':
      return new Map(value as [unknown, unknown][]);
    case 'object':
      return Object.fromEntries(value as [string, unknown][]);
    default: {
      const TypedArray: new (buffer: ArrayBuffer) => unknown = TYPED_ARRAYS[json.$ as keyof typeof TYPED_ARRAYS];
      return new TypedArray(fromBase64(value as string));
    }
  }
}
