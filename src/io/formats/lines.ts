import { rowFault } from '../faults.js';
import type { Collector } from '../rows/collector.js';
import type { Chunks } from '../sources/bytes.js';
import { decode, lineBlocks, lineEnd, nextLineStart } from '../sources/text.js';
import { quote } from '../wording.js';

type LineReader<Line> = (content: Line, line: number) => void;

/** Makes an item of every line, blank ones too, so that an item's number is that of its line. */
export function readPlainText(chunks: Chunks, collector: Collector): AsyncIterable<void> {
  const { fromLine } = collector.shape;
  return eachText(chunks, collector, (text, line) => fromLine && collector.accept(fromLine(text), line));
}

/** Calls `read` for each line that is not blank with the words between its spaces and tabs, and yields now and then. */
export function eachLine(chunks: Chunks, collector: Collector, read: LineReader<string[]>): AsyncIterable<void> {
  return eachText(chunks, collector, (text, line) => {
    const words = text.match(/[^ \t]+/g);
    if (words) read(words, line);
  });
}

async function* eachText(chunks: Chunks, collector: Collector, read: LineReader<string>): AsyncIterable<void> {
  let line = 0;
  try {
    for await (const block of lineBlocks(chunks)) {
      for (let start = 0, end = 0; start < block.length; start = nextLineStart(block, end)) {
        end = lineEnd(block, start);
        line++;
        const text = decode(block.subarray(start, end), () => collector.noteLegacyText(line));
        read(text, line);
      }
      yield;
    }
  } catch (error) {
    throw collector.locate(error, line);
  }
  collector.extent.lines = line;
}

/** These formats are written by programs, always with a decimal point. */
export function plainNumber(word: string, column?: string | number): number {
  const number = word === '' || /^0[xob]/i.test(word) ? Number.NaN : Number(word);
  if (Number.isFinite(number)) return number;
  throw rowFault('not-a-number', `${quote(word)} is not a finite number`, column);
}
