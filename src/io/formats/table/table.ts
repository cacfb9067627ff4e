import type { Collector } from '../../collector.js';
import type { RowPlan, Shape } from '../../shapes/shape.js';
import type { Chunks } from '../../sources/bytes.js';
import { lineBlocks } from '../../sources/text.js';
import { commentMarks, detectLayout, detectStyle, type Sampled } from './layout.js';
import { RowReader } from './rows.js';
import { sampleLines } from './sample.js';

/** Reads delimited text: the layout from its first lines, then every row, or those of `part`, by that layout. */
export async function* readDelimited<T>(
  chunks: Chunks,
  shape: Shape<T>,
  collector: Collector<T>,
  part?: Chunks,
): AsyncIterable<void> {
  const { options } = collector;
  const lines: string[] = [];
  let rows: RowReader<T> | undefined;
  try {
    const blocks = await sampleLines(lineBlocks(chunks), lines, options.skipLines ?? 0, commentMarks(options));
    const found = detectLayout(lines, shape.headerWords, collector);
    if (!found) return;
    const { delimiter, names, linesAbove } = found.layout;
    collector.layout = {
      ...collector.layout,
      delimiter,
      header: names !== null,
      linesAbove: linesAbove - (names ? 1 : 0),
    };
    collector.preview = found.body.map((row) => row.cells);
    const plan = planRows(found, shape, collector);
    const style = detectStyle(found, plan.numbers, collector);
    if (style === '.' || style === ',') collector.layout.decimal = style;
    rows = new RowReader({ ...found.layout, style, linesAbove: part ? 0 : found.layout.linesAbove }, plan, collector);
    collector.extent.seams = { lineStart: '' };
    for await (const block of part ? lineBlocks(part) : blocks) {
      rows.read(block);
      yield;
    }
    rows.end();
    collector.extent.lines = rows.line;
  } catch (error) {
    throw collector.locate(error, (rows?.line ?? lines.length) + 1);
  }
}

function planRows<T>({ layout, body }: Sampled, shape: Shape<T>, collector: Collector<T>): RowPlan<T> {
  const { names, width, textColumns, linesAbove } = layout;
  const text = new Set(textColumns);
  try {
    return shape.plan({
      names,
      width,
      holdsText: (column) => text.has(column),
      sample: body.map((row) => row.cells),
      note: (code, words) => collector.note(code, words),
    });
  } catch (error) {
    throw collector.locate(error, names ? linesAbove : body[0].line);
  }
}
