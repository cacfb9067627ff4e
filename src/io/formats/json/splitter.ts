import { Fault } from '../../faults.js';
import { limits } from '../../limits.js';
import { concat } from '../../sources/bytes.js';
import { CR, LF } from '../../sources/text.js';

const [SPACE, QUOTE, HASH, SLASH, COMMA, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from(
  ' "#/,[\\]{}',
  (character) => character.charCodeAt(0),
);

/** By byte: 1 if it can change the state inside a record. Most bytes cannot, and are passed in a tight loop. */
const IS_MARK = new Uint8Array(256);
for (const byte of [QUOTE, COMMA, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, CR, LF])
  IS_MARK[byte] = 1;

function nextMark(chunk: Uint8Array, from: number): number {
  let at = from;
  while (at < chunk.length && IS_MARK[chunk[at]] === 0) at++;
  return at;
}

const startsComment = (byte: number): boolean => byte === HASH || byte === SLASH;

/**
 * Where the records are:
 * - `start`: not known yet.
 * - `bracket`: a `[` came first. It opens either the array of records, or the first record.
 * - `array`, `closed`: inside and after the array of records.
 * - `lines`: one after another, as in JSON Lines.
 */
type Mode = 'start' | 'bracket' | 'array' | 'closed' | 'lines';

/**
 * Cuts a stream of JSON into the bytes of its records by counting brackets, so that `JSON.parse` can do the
 * parsing, an array never has to fit in memory, and each record has a line number.
 */
export class JsonSplitter {
  line = 1;
  private mode: Mode = 'start';
  /** The first byte of the record being read; 0 between records. */
  private opener = 0;
  private depth = 0;
  private deepest = 0;
  private inString = false;
  private escaped = false;
  private previous = 0;
  private commaDue = false;
  private parts: Uint8Array[] = [];
  private size = 0;
  private firstLine = 1;

  constructor(private readonly onRecord: (bytes: Uint8Array, line: number, depth: number) => void) {}

  get isInLines(): boolean {
    return this.mode === 'lines';
  }

  push(chunk: Uint8Array): void {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      if (this.opener !== 0 && !this.escaped && IS_MARK[chunk[at]] === 0) {
        this.previous = chunk[at];
        at = nextMark(chunk, at);
        if (at === chunk.length) break;
      }
      const byte = chunk[at];
      if (this.opener !== 0 && this.endsBefore(byte)) this.finish(chunk.subarray(start, at));
      if (this.opener === 0 && byte > SPACE) {
        this.begin(byte);
        start = at;
      }
      if (this.opener !== 0 && this.endsWith(byte)) this.finish(chunk.subarray(start, at + 1));
      if (byte === CR || (byte === LF && this.previous !== CR)) this.line++;
      this.previous = byte;
    }
    if (this.opener !== 0) this.keep(chunk.slice(start));
  }

  end(): void {
    if (this.mode === 'array' || this.mode === 'bracket')
      throw new Fault('bad-json', 'the JSON array is cut off before its "]"');
    if (this.opener !== 0) this.finish(new Uint8Array());
  }

  /** Takes a byte between records, which may start one. */
  private begin(byte: number): void {
    if (this.mode === 'start' && !startsComment(byte)) {
      this.mode = byte === OPEN_LIST ? 'bracket' : 'lines';
      this.firstLine = this.line;
      if (this.mode === 'bracket') return;
    } else if (this.mode === 'bracket') {
      this.mode = byte === OPEN_LIST || byte === OPEN_OBJECT || byte === CLOSE_LIST ? 'array' : 'lines';
      if (this.mode === 'lines') {
        this.keep(Uint8Array.of(OPEN_LIST));
        this.opener = OPEN_LIST;
        this.depth = 1;
        return;
      }
    }
    if (this.mode === 'closed') throw new Fault('bad-json', 'more text follows the end of the JSON array');
    if (this.mode === 'array' && this.takePunctuation(byte)) return;
    this.opener = byte;
    this.firstLine = this.line;
  }

  private takePunctuation(byte: number): boolean {
    if (byte === CLOSE_LIST) {
      this.mode = 'closed';
      return true;
    }
    if ((byte === COMMA) !== this.commaDue) {
      throw new Fault('bad-json', `the JSON array has a comma too ${this.commaDue ? 'few' : 'many'}`);
    }
    this.commaDue = !this.commaDue;
    return byte === COMMA;
  }

  private endsBefore(byte: number): boolean {
    if (this.mode === 'array') return this.depth === 0 && !this.inString && (byte === COMMA || byte === CLOSE_LIST);
    // A broken line must not swallow the good ones after it.
    if (byte === LF || byte === CR) return this.inString || !this.isBracketed();
    return byte === this.opener && (this.previous === LF || this.previous === CR);
  }

  private endsWith(byte: number): boolean {
    if (this.inString) {
      this.inString = this.escaped || byte !== QUOTE;
      this.escaped = !this.escaped && byte === BACKSLASH;
    } else if (byte === QUOTE) this.inString = true;
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) this.deepest = Math.max(this.deepest, ++this.depth);
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) return --this.depth === 0 && this.isBracketed();
    return false;
  }

  private isBracketed(): boolean {
    return this.opener === OPEN_LIST || this.opener === OPEN_OBJECT;
  }

  private keep(part: Uint8Array): void {
    this.parts.push(part);
    this.size += part.length;
    if (this.size <= limits.lineBytes) return;
    const limit = `${limits.lineBytes / 2 ** 20} MiB; write a table as JSON Lines, a record for each row`;
    const record = `the record that starts in line ${this.firstLine}`;
    throw new Fault('bad-json', `${record} is longer than the limit of ${limit}`);
  }

  private finish(last: Uint8Array): void {
    this.keep(last);
    const bytes = this.parts.length === 1 ? last : concat(this.parts);
    const isComment = startsComment(this.opener) && this.mode !== 'array';
    this.parts = [];
    const { deepest } = this;
    this.size = this.opener = this.depth = this.deepest = 0;
    this.inString = this.escaped = false;
    if (!isComment) this.onRecord(bytes, this.firstLine, deepest);
  }
}
