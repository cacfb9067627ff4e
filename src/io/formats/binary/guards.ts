import { damaged, Fault, fileFault } from '../../faults.js';
import { limits, sizeInWords } from '../../limits.js';

/** Runs a library's decoder, whose errors all mean that it met bytes it cannot read. */
export function decoding<T>(decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    if (error instanceof Fault) throw error;
    const cause = error instanceof Error ? error.message : `${error}`;
    if (cause.startsWith('128 must be one of 8,')) {
      throw fileFault('format', 'integers of 128 bits are not read; cast that column to Int64, Float64 or String');
    }
    if (!/unsupported|not supported/i.test(cause)) throw damaged(cause);
    throw fileFault('format', `the file uses a feature that is not read (${cause}); write it again without that`);
  }
}

/** Sizes are checked as the file states them, before anything is unpacked. */
export function checkSize(bytes: number, what: string, advice: string): void {
  if (!(bytes >= 0)) throw damaged();
  if (bytes <= limits.heldBytes) return;
  throw fileFault('limit', `${what} to more than the limit of ${sizeInWords(limits.heldBytes)}; ${advice}`);
}
