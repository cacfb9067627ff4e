import type { Collector } from '../../collector.js';
import { Fault, quote } from '../../errors.js';
import { limits } from '../../limits.js';
import { looksMissing, looksNumeric } from '../../numbers.js';
import { type JsonRecord, type Noter, RowBuilder, type Shape } from '../../shapes/shape.js';
import type { Chunks } from '../../sources/bytes.js';
import { decode } from '../../sources/text.js';
import type { SourceRow } from '../../types.js';
import { parseJson } from './parse.js';
import { JsonSplitter } from './splitter.js';

/** Reads JSON Lines or a JSON array. A list or a flat record is read like a row of a table. */
export async function* readJson<T>(
  chunks: Chunks,
  shape: Shape<T>,
  collector: Collector<T>,
  part?: Chunks,
): AsyncIterable<void> {
  const note: Noter = (code, words) => collector.note(code, words);
  let latest: { row: SourceRow; builder: RowBuilder<T> } | undefined;

  function buildFlat(row: SourceRow): T {
    if (!latest || !sameColumns(latest.row, row)) {
      const { columns: names, cells } = row;
      if (cells.length > limits.columns)
        throw new Fault('bad-json', `the row has more than the limit of ${limits.columns} cells`);
      const holdsText = (column: number): boolean => latest === undefined && isText(cells[column]);
      const plan = shape.plan({
        names,
        width: cells.length,
        // Only the first record speaks for a whole column; text in a later one is a bad cell.
        holdsText: names ? holdsText : (column) => column === 0 && isText(cells[0]),
        sample: [cells],
        note,
      });
      latest = { row, builder: new RowBuilder(plan, names, collector.options.decimal ?? 'likelyPoint') };
    }
    return latest.builder.build(row.cells);
  }

  const splitter: JsonSplitter = new JsonSplitter((bytes, line) => {
    if (splitter.isInLines) collector.extent.seams ??= { lineStart: String.fromCharCode(bytes[0]) };
    if (!collector.wantsRecord()) return;
    try {
      const value = parse(decode(bytes, () => collector.noteLegacyText(line)));
      const item = (Array.isArray(value) ? undefined : shape.fromRecord(value, note)) ?? buildFlat(toRow(value));
      collector.accept(item, line, collector.options.keepRows ? toRow(value) : undefined);
    } catch (error) {
      collector.refuse(explainWrapper(error, bytes), line);
    }
  });

  try {
    for await (const chunk of part ?? chunks) {
      splitter.push(chunk);
      yield;
    }
    splitter.end();
    collector.extent.lines = splitter.line - 1;
  } catch (error) {
    throw collector.locate(error, splitter.line);
  }
}

function parse(text: string): JsonRecord | unknown[] {
  const value = parseJson(text);
  if (typeof value === 'object' && value !== null) return value as JsonRecord | unknown[];
  throw new Fault('bad-json', `expected a JSON object or list, got ${quote(value)}`);
}

/** `{ "items": [ … ] }` fails as one odd record, and its real fault is the wrapping. */
function explainWrapper(error: unknown, bytes: Uint8Array): unknown {
  const field = /^\{[^[{]*?"([^"]{1,40})"\s*:\s*\[\s*[[{]/.exec(decode(bytes.subarray(0, 512)))?.[1];
  if (field === undefined || !(error instanceof Fault)) return error;
  const advice = `if the items are the list in ${quote(field)}, save that list alone`;
  return new Fault(
    error.code,
    (use) => `${typeof error.words === 'string' ? error.words : error.words(use)} (${advice})`,
    error.details,
  );
}

function toRow(value: JsonRecord | unknown[]): SourceRow {
  if (Array.isArray(value)) return { columns: null, cells: value };
  return { columns: Object.keys(value), cells: Object.values(value) };
}

function sameColumns(a: SourceRow, b: SourceRow): boolean {
  if (a.cells.length !== b.cells.length) return false;
  const other = b.columns;
  return a.columns && other ? a.columns.every((name, at) => name === other[at]) : a.columns === other;
}

function isText(cell: unknown): boolean {
  if (typeof cell === 'string') return !looksNumeric(cell.trim()) && !looksMissing(cell.trim());
  return typeof cell !== 'number' && cell !== null;
}
