import { createHash } from 'node:crypto';
import type { Tap } from './inputs.js';

/** Identifies the bytes read up to some moment. */
export interface Mark {
  bytes: number;
  sha256: string;
  /** Whether they were the whole input. */
  ended: boolean;
}

/** Hashes the input as it is read, and holds it against the mark of an earlier run. */
export class Fingerprint implements Tap {
  private readonly hash = createHash('sha256');
  private bytes = 0;
  private ended = false;
  private earlier: { mark: Mark; mismatch: Error } | undefined;
  private matched = true;

  /** Makes the read throw `mismatch` unless the input starts with the bytes of `mark`. */
  expect(mark: Mark, mismatch: Error): void {
    this.earlier = { mark, mismatch };
    this.matched = false;
  }

  /** Whether all the bytes of the earlier run have been seen again. */
  get hasCaughtUp(): boolean {
    return this.matched && (this.ended || !this.earlier?.mark.ended);
  }

  update(chunk: Uint8Array): void {
    const known = this.earlier && !this.matched ? this.earlier.mark.bytes - this.bytes : chunk.length;
    this.take(chunk.subarray(0, known));
    if (known < chunk.length) this.take(chunk.subarray(known));
  }

  endFile(isLast: boolean): void {
    if (!isLast) return;
    this.take(new Uint8Array());
    this.ended = true;
    if (this.earlier && !this.matched) throw this.earlier.mismatch;
  }

  mark(): Mark {
    return { bytes: this.bytes, sha256: this.hash.copy().digest('hex'), ended: this.ended };
  }

  private take(part: Uint8Array): void {
    this.hash.update(part);
    this.bytes += part.length;
    if (!this.earlier) return;
    const { mark, mismatch } = this.earlier;
    if (mark.ended && this.bytes > mark.bytes) throw mismatch;
    if (this.matched || this.bytes < mark.bytes) return;
    if (this.mark().sha256 !== mark.sha256) throw mismatch;
    this.matched = true;
  }
}
