import { Inflate } from 'pako';
import type { Chunks } from './bytes.js';
import { Problem } from './errors.js';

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
    for (let at = 0; at < chunk.length; at += STEP) {
      const step = chunk.subarray(at, at + STEP);
      // Some archivers pad the end with zeros.
      if (!member && step.every((byte) => byte === 0)) continue;
      member ??= openMember(output);
      member.push(step);
      if (member.err) throw new Problem(`the gzip data is damaged (${member.msg}); fetch or compress the file again`);
      if (member.ended) member = undefined;
      yield* output.splice(0);
    }
  }
  if (member) throw new Problem('the gzip data is cut off; fetch or compress the file again');
}

function openMember(output: Uint8Array[]): Inflate {
  const member = new Inflate();
  member.onData = (data: Uint8Array): void => {
    output.push(data);
  };
  return member;
}
