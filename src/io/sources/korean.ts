// Windows writes Korean as CP949, which the Encoding Standard calls euc-kr. Node's decoder of that name knows only the
// older EUC-KR, and turns some of the rest into control characters. CP949 adds the Hangul syllables that EUC-KR lacks,
// in Unicode's order, so its table can be derived.

const FIRST_SYLLABLE = 0xac00;
const LAST_SYLLABLE = 0xd7a3;
const EURO = 0xa2e6;
const REGISTERED = 0xa2e7;

/** By a pair of bytes, its character; 0 for none. */
function buildTable(): Uint16Array {
  const table = new Uint16Array(2 ** 16);
  const older = new TextDecoder('euc-kr');
  for (let lead = 0xa1; lead <= 0xfe; lead++) {
    for (let trail = 0xa1; trail <= 0xfe; trail++) {
      const text = older.decode(Uint8Array.of(lead, trail));
      if (text.length === 1 && !/[\ue000-\uf8ff\ufffd]/.test(text)) table[(lead << 8) | trail] = text.charCodeAt(0);
    }
  }
  const known = new Set(table);
  let syllable = FIRST_SYLLABLE;
  for (let pair = 0x8141; syllable <= LAST_SYLLABLE; pair++) {
    const [lead, trail] = [pair >> 8, pair & 0xff];
    if (!/[A-Za-z\x81-\xfe]/.test(String.fromCharCode(trail)) || (lead > 0xa0 && trail > 0xa0)) continue;
    while (known.has(syllable)) syllable++;
    if (syllable <= LAST_SYLLABLE) table[pair] = syllable++;
  }
  table[EURO] = '€'.charCodeAt(0);
  table[REGISTERED] = '®'.charCodeAt(0);
  return table;
}

/** Like a fatal, streaming `TextDecoder`. */
export class KoreanDecoder {
  private readonly table = buildTable();
  private lead = 0;

  decode(bytes: Uint8Array = new Uint8Array(), { stream }: TextDecodeOptions): string {
    let text = '';
    for (const byte of bytes) {
      if (this.lead === 0 && byte >= 0x80) {
        this.lead = byte;
        continue;
      }
      const code = this.lead === 0 ? byte : this.table[(this.lead << 8) | byte];
      if (code === 0 && this.lead !== 0) throw new TypeError('the bytes are not CP949');
      text += String.fromCharCode(code);
      this.lead = 0;
    }
    if (!stream && this.lead !== 0) throw new TypeError('the last character is cut off');
    return text;
  }
}
