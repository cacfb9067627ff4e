import { Fault } from '../faults.js';
import { limits } from '../limits.js';
import { type Chunks, concat } from './bytes.js';
import { KoreanDecoder } from './korean.js';

export const LF = 10;
export const CR = 13;

const utf8 = new TextDecoder();
let windows1252: TextDecoder | undefined;

/** What UTF-8's own replacement character looks like in Windows-1252. */
const REPLACEMENT_IN_1252 = '\xef\xbf\xbd';

/** Reads UTF-8, or Windows-1252 if the bytes are not UTF-8. Each line decides alone, so chunk sizes cannot matter. */
export function decode(bytes: Uint8Array, onLegacy?: () => void): string {
  const text = utf8.decode(bytes);
  if (!text.includes('\ufffd')) return text;
  windows1252 ??= new TextDecoder('windows-1252');
  // Without `stream`, some Node releases decode this as Latin-1 and lose the euro sign and curly quotes.
  const legacy = windows1252.decode(bytes, { stream: true });
  if (legacy.includes(REPLACEMENT_IN_1252)) return text;
  onLegacy?.();
  return legacy;
}

/** What Python and Windows call encodings that `TextDecoder` knows by other labels. */
const ALIASES: Record<string, string | undefined> = {
  cp949: 'euc-kr',
  ms949: 'euc-kr',
  uhc: 'euc-kr',
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp950: 'big5',
  'utf-8-sig': 'utf-8',
  'latin-1': 'latin1',
};

/** An encoding's standard name. It throws a `RangeError` if there is no such encoding. */
export function encodingOf(label: string): string {
  return new TextDecoder(ALIASES[label.toLowerCase()] ?? label).encoding;
}

export async function* toUtf8(chunks: Chunks, encoding: string): Chunks {
  const name = encodingOf(encoding);
  const decoder = name === 'euc-kr' ? new KoreanDecoder() : new TextDecoder(name, { fatal: true });
  const encoder = new TextEncoder();
  const convert = (chunk?: Uint8Array): Uint8Array => {
    try {
      return encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      const cause = `the text is cut off or is not valid ${name}`;
      throw new Fault('encoding', (use) => `${cause}; name its encoding with ${use('encoding')}`);
    }
  };
  for await (const chunk of chunks) yield convert(chunk);
  yield convert();
}

/** Regroups bytes into blocks of whole lines. Every block ends with a line end, and none splits a CR LF. */
export async function* lineBlocks(chunks: Chunks): Chunks {
  let open: Uint8Array[] = [];
  let openBytes = 0;
  let afterCr = false;
  for await (const whole of chunks) {
    if (whole.length === 0) continue;
    const chunk: Uint8Array = afterCr && whole[0] === LF ? whole.subarray(1) : whole;
    afterCr = whole[whole.length - 1] === CR;
    if (openBytes + lineEnd(chunk, 0) > limits.lineBytes) {
      throw new Fault('limit', `a line is longer than the limit of ${limits.lineBytes / 2 ** 20} MiB`);
    }
    const cut = chunk.findLastIndex((byte) => byte === LF || byte === CR) + 1;
    if (cut > 0) {
      yield concat([...open, chunk.subarray(0, cut)]);
      open = [];
      openBytes = 0;
    }
    open.push(chunk.slice(cut));
    openBytes += chunk.length - cut;
  }
  if (openBytes > 0) yield concat([...open, Uint8Array.of(LF)]);
}

export function lineEnd(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

export function nextLineStart(block: Uint8Array, end: number): number {
  return block[end] === CR && block[end + 1] === LF ? end + 2 : end + 1;
}
