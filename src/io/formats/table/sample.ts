import { Fault } from '../../errors.js';
import { looksNumeric } from '../../numbers.js';
import { type Chunks, replay } from '../../sources/bytes.js';
import { decode, lineEnd, nextLineStart } from '../../sources/text.js';
import { CellSplitter, filledWidth, isComment } from './cells.js';
import { WHITESPACE } from './delimiter.js';

export interface SampleRow {
  /** The row's first and last line, from 1. */
  line: number;
  lastLine: number;
  cells: string[];
}

/** The layout is judged by this many lines with content, or by fewer if they are very long. */
const SAMPLE_LINES = 100;
const SAMPLE_CHARACTERS = 2 ** 18;
const LEAST_LINES = 8;

/** In order of preference. */
const DELIMITERS = ['\t', ';', '|', ','];

/** Puts the first lines into `lines`, the skipped ones as blanks, and returns the blocks again from their start. */
export async function sampleLines(blocks: Chunks, lines: string[], skip: number, comments: string): Promise<Chunks> {
  const iterator = blocks[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  let count = 0;
  let characters = 0;
  const isEnough = (): boolean => count >= SAMPLE_LINES || (count >= LEAST_LINES && characters >= SAMPLE_CHARACTERS);
  while (!isEnough()) {
    const { done, value: block } = await iterator.next();
    if (done) break;
    seen.push(block);
    for (let at = 0; at < block.length && !isEnough(); ) {
      const end = lineEnd(block, at);
      const line = lines.length < skip ? '' : decode(block.subarray(at, end));
      lines.push(line);
      at = nextLineStart(block, end);
      if (!/[^\s,;|"]/.test(line) || isComment(line, comments)) continue;
      count++;
      characters += line.length;
    }
  }
  return replay(seen, iterator);
}

/** The rows of the sample under one delimiter, without blank rows and comments. */
export function splitSample(lines: string[], delimiter: string, comments: string): SampleRow[] {
  const rows: SampleRow[] = [];
  for (let first = 0; first < lines.length; first++) {
    if (isComment(lines[first], comments)) continue;
    const row = splitRow(lines, first, delimiter);
    if (filledWidth(row.cells) > 0) rows.push(row);
    first = row.lastLine - 1;
  }
  return rows;
}

/** A row that cannot be split counts as one cell here. It gets its error when it is read. */
export function splitRow(lines: string[], first: number, delimiter: string): SampleRow {
  const splitter = new CellSplitter(delimiter);
  try {
    for (let last = first; last < lines.length; last++) {
      const cells = splitter.push(lines[last]);
      if (cells) return { line: first + 1, lastLine: last + 1, cells };
    }
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
  }
  return { line: first + 1, lastLine: first + 1, cells: [lines[first]] };
}

/** The delimiter that makes the most rows of one width, with the most numbers in them. */
export function detectDelimiter(lines: string[], comments: string): string {
  let best = { delimiter: ',', score: 0 };
  for (const delimiter of DELIMITERS) {
    if (!lines.some((line) => line.includes(delimiter))) continue;
    const score = scoreOf(splitSample(lines, delimiter, comments));
    if (score > best.score) best = { delimiter, score };
  }
  // Spaces are common inside cells, so they part cells only where nothing else does.
  if (best.score > 0) return best.delimiter;
  return scoreOf(splitSample(lines, WHITESPACE, comments)) > 0 ? WHITESPACE : ',';
}

function scoreOf(rows: SampleRow[]): number {
  const split = rows.filter((row) => row.cells.length > 1);
  if (split.length < Math.min(2, rows.length) || split.length === 0) return 0;
  const fromFirstSplit = rows.length - rows.indexOf(split[0]);
  if (split.length <= fromFirstSplit / 2) return 0;
  const width = commonest(split.map((row) => row.cells.length));
  const regular = split.filter((row) => row.cells.length === width);
  return regular.reduce((score, { cells }) => score + 1 + cells.filter(looksNumeric).length / width, 0);
}

/** The most frequent size; of two as frequent, the larger. */
export function commonest(sizes: number[]): number {
  const counts = new Map<number, number>();
  for (const size of sizes) counts.set(size, (counts.get(size) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}
