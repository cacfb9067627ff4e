/** Scripts that put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\u30fc]+/gu;
const WORD = /[\p{L}\p{M}\p{N}]+/gu;
/** A digit marks a number or an id. Marks with no letter are parts of an emoji. */
const NO_WORD = /\p{N}|^\p{M}+$/u;
const NOT_ASCII = /[\u0080-\uffff]/;

let segmenter: Intl.Segmenter | undefined;

function spaced(run: string): string {
  segmenter ??= new Intl.Segmenter('und', { granularity: 'word' });
  return ` ${Array.from(segmenter.segment(run), ({ segment }) => segment).join(' ')} `;
}

/**
 * The different words of a text, in lower case and in any script. A word with a digit in it is left out, so two lines
 * of a log that differ only in their times, numbers and ids have the same words.
 *
 * @example
 * words('12:01 Job a3f9 failed: job too large'); // ['job', 'failed', 'too', 'large']
 */
export function words(text: string): string[] {
  const plain = NOT_ASCII.test(text) ? text.normalize().replace(UNSPACED, spaced) : text;
  return [...new Set(plain.toLowerCase().match(WORD))].filter((word) => !NO_WORD.test(word));
}
