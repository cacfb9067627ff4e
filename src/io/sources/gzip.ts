import { Inflate } from 'pako';
import { Fault } from '../faults.js';
import type { Chunks } from './bytes.js';

/** Deflate expands up to a thousandfold, so it is fed little at a time. */
const STEP = 2 ** 14;

/**
 * `DecompressionStream` is no use here: by its standard it refuses files of several members,
 * which `cat` and bgzip make.
 */
export async function* gunzip(chunks: Chunks): Chunks {
  const output: Uint8Array[] = [];
  let member: Inflate | undefined;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      // Some archivers pad a member with zeros.
      if (!member && chunk[at] === 0) {
        at++;
        continue;
      }
      member ??= Object.assign(new Inflate(), { onData: (data: Uint8Array) => output.push(data) });
      const step = chunk.subarray(at, at + STEP);
      member.push(step);
      at += step.length - unusedBytes(member);
      if (member.err)
        throw new Fault('gzip', `the gzip data is damaged (${member.msg}); fetch or compress the file again`);
      if (member.ended) member = undefined;
      yield* output.splice(0);
    }
  }
  if (member) throw new Fault('gzip', 'the gzip data is cut off; fetch or compress the file again');
}

/** What the member's end left of the last push. */
function unusedBytes(member: Inflate): number {
  return member.ended ? (member as unknown as { strm: { avail_in: number } }).strm.avail_in : 0;
}
