// A check returns whether it passed, and leaves a message for `allotError` if it did not.
import { Format } from './layout.ts';

/** The largest size of any number in a row. */
export const LARGEST: f64 = 1e100;
const MESSAGE_BYTES = 256;

/** UTF-8, ending in a zero byte. */
export const message: usize = memory.data(MESSAGE_BYTES);

export function say(text: string): void {
  const length = min(text.length, MESSAGE_BYTES - 1);
  for (let at = 0; at < length; at++) store<u8>(message + at, text.charCodeAt(at));
  store<u8>(message + length, 0);
}

export function refuse(text: string): bool {
  say(text);
  return false;
}

export function expected(name: string, wanted: string, got: f64): bool {
  const text = got.toString();
  return refuse(`${name} must be ${wanted}, got ${text.endsWith('.0') ? text.slice(0, -2) : text}`);
}

export function isWithin(value: f64, least: f64, most: f64): bool {
  return value >= least && value <= most;
}

export function rangeFrom(least: f64): string {
  return least < 0 ? 'a number from -1e100 to 1e100' : 'a number from 0 to 1e100';
}

export const CAP = 'a whole number from 0, or infinity';

export function isCap(cap: f64): bool {
  return cap >= 0 && Math.floor(cap) === cap;
}

export function checkFormat(name: string, format: u32): bool {
  return format <= u32(Format.F32) || expected(name, 'ALLOT_F64 or ALLOT_F32', format);
}

/** Nothing from `allocate` lies under the heap's base. */
export function checkBlock(name: string, pointer: usize, bytes: f64): bool {
  if (bytes === 0 || (pointer >= __heap_base && f64(pointer) + bytes <= 65536 * f64(memory.size()))) return true;
  return expected(name, `a pointer to ${u64(bytes)} bytes from allocate`, f64(pointer));
}

/** So that a later release can give the field a meaning, and a mistake is not passed over in silence. */
export function checkUnused(name: string, isSet: bool, reason: string): bool {
  return !isSet || refuse(`${name} must be 0: ${reason}`);
}
