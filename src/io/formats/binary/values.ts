// Stored values as cells. A cell may become an id, so two values of a column never give the same one.
import { type Cells, isFloats } from './slab.js';

/** Makes a cell of a value whose meaning lies in its column's type. It gets no nulls. */
export type Convert = (value: never) => unknown;

/** Many values as cells. Numbers with no gaps come as floats, so that they can be copied in bulk. */
export function toCells(stored: Cells, convert?: Convert): Cells {
  const values = convert ? Array.from(stored, (value) => (value === null ? null : convert(value as never))) : stored;
  if (isFloats(values)) return values;
  if (ArrayBuffer.isView(values) && typeof values[0] === 'number') return new Float64Array(values as Int32Array);
  const numbers = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const cell = toCell(values[at]);
    if (typeof cell !== 'number') return Array.from(values, toCell);
    numbers[at] = cell;
  }
  return numbers;
}

/** Whole numbers too long for a double keep their digits as text. */
function toCell(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  return value instanceof Uint8Array ? bytesText(value) : (value ?? null);
}

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const DIGITS = new TextEncoder().encode('0123456789abcdef');

function hexOf(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < digits.length; at++) digits[at] = DIGITS[(bytes[at >> 1] >> (at & 1 ? 0 : 4)) & 15];
  return utf8.decode(digits);
}

/** Older writers store text as plain bytes. Any other bytes are written as PostgreSQL does, such as `\x00ff`. */
function bytesText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  const isText = !/[^\P{Cc}\t\n\r]|\ufffd|^\\x|^\s+$/u.test(text) && text === text.normalize();
  return isText ? text : `\\x${hexOf(bytes)}`;
}

/** For a column that claims to hold UTF-8. */
export function stringOf(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  return text.includes('\ufffd') && `${new TextEncoder().encode(text)}` !== `${bytes}` ? bytesText(bytes) : text;
}

export function uuidText(bytes: Uint8Array): string {
  return hexOf(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** A number, or its digits if a double would lose some. Fractions in a list are a vector's, and always numbers. */
export function decimalCell(unscaled: bigint | number, scale: number, inList: boolean): number | string {
  // A double tells apart all decimals of 15 digits, and holds each power of ten up to 22.
  if (Math.abs(Number(unscaled)) < 1e15 && scale <= 22) return Number(unscaled) / 10 ** scale;
  if (scale === 0) return toCell(BigInt(unscaled)) as number | string;
  const digits = `${unscaled}`.replace('-', '').padStart(scale + 1, '0');
  const text = `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`.replace(/\.?0*$/, '');
  return inList || (`${Number(text)}` === text && Math.abs(Number(text)) < 2 ** 53) ? Number(text) : text;
}

export const DAY_SECONDS = 86_400;

/** In UTC, of `ticks` since 1970 that each last 10^-`digits` seconds. A midnight is its date alone. */
export function momentText(ticks: bigint | number, digits: number): string {
  const perSecond = BigInt(10 ** digits);
  const part = ((BigInt(ticks) % perSecond) + perSecond) % perSecond;
  const whole: string | null = new Date(Number((BigInt(ticks) - part) / perSecond) * 1000).toJSON();
  // Databases store "infinity" as a time that no calendar has.
  if (whole === null) return `${ticks}e-${digits} s from 1970`;
  if (part === 0n) return whole.replace(/(T00:00:00)?\.000Z$/, '');
  return `${whole.slice(0, -4)}${`${part}`.padStart(digits, '0').replace(/(000)+$/, '')}Z`;
}

export function dayText(days: number): string {
  return momentText(days * DAY_SECONDS, 0);
}

/** Of `ticks` since midnight. */
export function clockText(ticks: bigint | number, digits: number): string {
  const [day, time = '00:00:00'] = momentText(ticks, digits).replace('Z', '').split('T');
  return day === '1970-01-02' ? time.replace('00', '24') : time;
}
