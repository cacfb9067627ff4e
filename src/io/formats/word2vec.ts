// The text format of word2vec, gensim and fastText: a line of two sizes, then a word and its numbers in each line.

import { fileFault, rowFault } from '../faults.js';
import { limits } from '../limits.js';
import type { Collector } from '../rows/collector.js';
import type { Noter } from '../rows/columns.js';
import { RowBuilder } from '../rows/shape.js';
import type { Chunks } from '../sources/bytes.js';
import { counted, quote } from '../wording.js';
import { eachLine, plainNumber } from './lines.js';

/** Any word is a word here: there are no quotes, comments or headers. Without the line of sizes, this is GloVe's format. */
export async function* readWord2vec(chunks: Chunks, collector: Collector): AsyncIterable<void> {
  const { shape, part, span } = collector;
  let announced: number | undefined;
  let length = 0;
  let builder: RowBuilder | undefined;

  /** Returns whether the line gave the sizes. */
  function start(words: string[]): boolean {
    const hasSizes = words.length === 2 && words.every((word) => /^\d+$/.test(word));
    [announced, length] = hasSizes ? words.map(Number) : [undefined, words.length - 1];
    if (length < 1 || length > limits.columns) {
      throw fileFault('limit', `a vector must have from 1 to ${limits.columns} entries, got ${length}`);
    }
    const note: Noter = (code, said) => code === 'guessed-id' || collector.note(code, said);
    builder = new RowBuilder(shape.plan({ names: null, width: length + 1, holdsText: (at) => at === 0 }, note), '.');
    return hasSizes;
  }

  function read(words: string[], line: number): void {
    if ((!builder && start(words)) || !builder || !collector.wantsRecord()) return;
    const rows = builder;
    collector.take(line, () => {
      // A few words, such as ". . .", hold spaces.
      const first = words.length - length;
      if (first < 1 || (first > 1 && Number.isFinite(Number(words[first - 1])))) {
        throw rowFault('other-length', `${quote(words[0])} has ${counted(words.length - 1, 'number')}, not ${length}`);
      }
      const numbers = words.slice(first).map((word, at) => plainNumber(word, at + 2));
      const cells = [words.slice(0, first).join(' '), ...numbers];
      return [rows.build(cells), () => ({ columns: null, cells })];
    });
  }

  collector.extent.seams = { lineStart: '' };
  if (part) for await (const _ of eachLine(chunks, collector, (words) => builder || start(words))) if (builder) break;
  yield* eachLine(part ?? chunks, collector, read);
  const { above } = collector.place;
  if (announced !== undefined && above !== announced && !part && !span) {
    collector.note('row-count', `the first line announces ${counted(announced, 'word')}, and the file has ${above}`);
  }
}
