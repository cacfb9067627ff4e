import { Fault, rowFault } from '../../faults.js';
import { isSampleFull, limits } from '../../limits.js';
import type { Collector } from '../../rows/collector.js';
import { parseJson } from '../../rows/lists.js';
import type { JsonRecord } from '../../rows/records.js';
import { isNameOfIds, LONGEST_ID } from '../../rows/row-columns.js';
import { type Chunks, LookAhead } from '../../sources/bytes.js';
import { decode } from '../../sources/text.js';
import type { SourceRow } from '../../types.js';
import { quote } from '../../wording.js';
import { FlatReader } from './flat.js';
import { isRow, type JsonRow, rowsOfDocument } from './layouts.js';
import { JsonSplitter } from './splitter.js';

const BATCH_ROWS = 4096;

/** Reads JSON Lines, a JSON array, or one object that holds a table. */
export async function* readJson(input: Chunks, collector: Collector): AsyncIterable<void> {
  const { shape, note, part } = collector;
  const sample = await takeSample(new LookAhead(input, collector.options.live));
  const [only] = sample.rows;
  const inner = sample.isOneValue && only && !Array.isArray(only) ? rowsOfDocument(only, shape, note) : undefined;
  const first = inner ? inner.slice(0, 100).filter(isRow) : sample.rows;
  const flat = new FlatReader(collector, first, inner ? first.length === inner.length : sample.isWhole);
  shape.idField = idFieldOf(first);
  let headersLeft = flat.header && !part ? 1 : 0;

  function take(read: () => unknown, line: number): void {
    const isHeader = headersLeft-- > 0;
    if (!collector.wantsRecord() || isHeader) return;
    collector.take(line, () => {
      const row = asRow(read());
      const item = (Array.isArray(row) ? undefined : shape.fromRecord(row, note)) ?? flat.build(row, line);
      return [item, () => sourceRow(row, flat.header)];
    });
  }

  if (inner) {
    collector.unit = 'row';
    for (const [at, row] of inner.entries()) {
      take(() => row, at + 1);
      if ((at + 1) % BATCH_ROWS === 0) yield;
    }
    return flat.end();
  }
  const splitter: JsonSplitter = new JsonSplitter((bytes, line, depth) => {
    if (splitter.isInLines) collector.extent.seams ??= { lineStart: String.fromCharCode(bytes[0]) };
    const onLegacy = (): void => collector.noteLegacyText(line);
    take(() => parseRecord(decode(bytes, onLegacy), depth), line);
  });
  try {
    for await (const chunk of part ?? sample.chunks) {
      splitter.push(chunk);
      yield;
    }
    splitter.end();
    flat.end();
    collector.extent.lines = splitter.line - 1;
  } catch (error) {
    throw collector.locate(error, splitter.line);
  }
}

interface Sample {
  /** The first records that are sound. The others get their errors when they are read. */
  rows: JsonRow[];
  isWhole: boolean;
  isOneValue: boolean;
  /** The input again from its start. */
  chunks: Chunks;
}

async function takeSample(ahead: LookAhead): Promise<Sample> {
  const rows: JsonRow[] = [];
  let [count, size, isWhole] = [0, 0, false];
  const splitter = new JsonSplitter((bytes, _, depth) => {
    if (isSampleFull(count, size)) return;
    count++;
    size += bytes.length;
    passOverFault(() => rows.push(asRow(parseRecord(decode(bytes), depth))));
  });
  try {
    while (!isSampleFull(count, size) && !isWhole) {
      const chunk = await ahead.next(count > 0);
      if (!chunk && !ahead.hasEnded) break;
      if (!passOverFault(() => (chunk ? splitter.push(chunk) : splitter.end()))) break;
      isWhole = ahead.hasEnded;
    }
  } catch {
    // The replay delivers the records above a failure of the source, and then throws it.
  }
  return { rows, isWhole, isOneValue: isWhole && count === 1 && splitter.isInLines, chunks: ahead.replay() };
}

/** Whether the step went well. */
function passOverFault(step: () => unknown): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (error instanceof Fault) return false;
    throw error;
  }
}

function parseRecord(text: string, depth: number): unknown {
  if (depth <= limits.jsonDepth) return parseJson(text);
  // Printing or storing a deeper one would overflow the stack.
  throw rowFault('limit', `the record is nested deeper than the limit of ${limits.jsonDepth} levels`);
}

function asRow(value: unknown): JsonRow {
  if (isRow(value)) return value;
  throw new Fault('bad-json', `expected a JSON object or list, got ${quote(value)}`);
}

/** The first field whose text differs from record to record, and is short enough for a name. */
function idFieldOf(rows: JsonRow[]): string | undefined {
  if (rows.length < 2 || rows.some(Array.isArray)) return undefined;
  return Object.keys(rows[0]).find((field) => {
    const cells = rows.map((row) => (row as JsonRecord)[field]);
    const isName = (cell: unknown): boolean =>
      typeof cell === 'string' ? cell.length <= LONGEST_ID : Number.isSafeInteger(cell) && isNameOfIds(field);
    return cells.every(isName) && new Set(cells).size === cells.length;
  });
}

function sourceRow(row: JsonRow, header: string[] | null): SourceRow {
  return Array.isArray(row)
    ? { columns: header, cells: row }
    : { columns: Object.keys(row), cells: Object.values(row) };
}
