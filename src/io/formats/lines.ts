import type { Collector } from '../collector.js';
import { rowFault } from '../errors.js';
import { quote } from '../findings.js';
import type { Chunks } from '../sources/bytes.js';
import { decode, lineBlocks, lineEnd, nextLineStart } from '../sources/text.js';

/** Calls `read` for each line that is not blank with the words between its spaces and tabs, and yields now and then. */
export async function* eachLine(
  chunks: Chunks,
  collector: Collector<unknown>,
  read: (words: string[], line: number) => void,
): AsyncIterable<void> {
  let line = 0;
  try {
    for await (const block of lineBlocks(chunks)) {
      for (let start = 0, end = 0; start < block.length; start = nextLineStart(block, end)) {
        end = lineEnd(block, start);
        line++;
        const words = decode(block.subarray(start, end), () => collector.noteLegacyText(line)).match(/[^ \t]+/g);
        if (words) read(words, line);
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
