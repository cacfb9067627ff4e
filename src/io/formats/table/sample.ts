// The first lines of a table, by which its layout is judged.
import { Fault } from '../../faults.js';
import { isSampleFull } from '../../limits.js';
import { type Chunks, LookAhead } from '../../sources/bytes.js';
import { decode, lineEnd, nextLineStart } from '../../sources/text.js';
import type { ReadOptions } from '../../types.js';
import { CellSplitter, commentMarks, filledWidth, isComment, isDecoration } from './cells.js';
import type { Dialect } from './delimiter.js';

export interface Sample {
  /** The skipped ones are blank. */
  lines: string[];
  /** Whether they are all the lines there are. */
  isWhole: boolean;
}

export interface SampleRow {
  /** The row's first and last line, from 1. */
  line: number;
  lastLine: number;
  cells: string[];
  /** The cells that were in quotes. */
  quoted: number[];
  /** Its quotes do not pair up. It counts as one cell here, and gets its error when it is read. */
  isBroken?: boolean;
}

/** Fills the sample, and returns the blocks again from their start. */
export async function takeSample(blocks: Chunks, sample: Sample, options: ReadOptions): Promise<Chunks> {
  const { skipLines: skip = 0, live } = options;
  const ahead = new LookAhead(blocks, live);
  const { lines } = sample;
  let count = 0;
  let characters = 0;
  while (!isSampleFull(count, characters)) {
    // It takes a second row to tell whether the first is a header.
    const block = await ahead.next(count > 1);
    sample.isWhole = ahead.hasEnded;
    if (!block) break;
    for (let at = 0; at < block.length && !isSampleFull(count, characters); ) {
      const end = lineEnd(block, at);
      const line = lines.length < skip ? '' : decode(block.subarray(at, end));
      lines.push(line);
      at = nextLineStart(block, end);
      if (!/[^\s,;|"]/.test(line) || isComment(line, commentMarks(options))) continue;
      count++;
      characters += line.length;
    }
  }
  return ahead.replay();
}

/** The rows of the sample in one dialect, without blank rows, rules and comments. */
export function splitSample({ lines, isWhole }: Sample, dialect: Dialect, comments: string): SampleRow[] {
  const rows: SampleRow[] = [];
  for (let first = 0; first < lines.length; first++) {
    if (isComment(lines[first], comments) || isDecoration(lines[first])) continue;
    const row = splitRow(lines, first, dialect);
    // The sample may end inside a quoted cell, whose lines are no rows.
    if (!isWhole && rows.length > 1 && row.lastLine === 0) break;
    row.lastLine ||= row.line;
    if (filledWidth(row.cells) > 0) rows.push(row);
    first = row.lastLine - 1;
  }
  return rows;
}

/** `lastLine` is 0 if the lines end before the row does. */
export function splitRow(lines: string[], first: number, dialect: Dialect): SampleRow {
  const splitter = new CellSplitter(dialect);
  const broken = { line: first + 1, lastLine: 0, cells: [lines[first]], quoted: [], isBroken: true };
  try {
    for (let last = first; last < lines.length; last++) {
      const cells = splitter.push(lines[last]);
      if (!cells) continue;
      return { line: first + 1, lastLine: last + 1, cells: cells.map((cell) => cell.trim()), quoted: splitter.quoted };
    }
    return broken;
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (error.code === 'limit') throw new Fault(error.code, error.words, { ...error.details, line: first + 1 });
    return { ...broken, lastLine: first + 1 };
  }
}

/** The most frequent size; of two as frequent, the larger. */
export function commonest(sizes: number[]): number {
  const counts = new Map<number, number>();
  for (const size of sizes) counts.set(size, (counts.get(size) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}
