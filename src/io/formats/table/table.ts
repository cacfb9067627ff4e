import type { Collector } from '../../rows/collector.js';
import { type FullPlan, RowBuilder } from '../../rows/shape.js';
import { Totals } from '../../rows/totals.js';
import type { Chunks } from '../../sources/bytes.js';
import { lineBlocks } from '../../sources/text.js';
import type { ReadOptions } from '../../types.js';
import { detectLayout, detectStyle, type TableLayout } from './layout.js';
import { RowReader } from './rows.js';
import { type Sample, takeSample } from './sample.js';

/** What is known of text that another format's reader has written. */
export type FixedDialect = Pick<ReadOptions, 'delimiter' | 'decimal' | 'comments' | 'quotes'>;

/** Reads delimited text: the layout from its first lines, then every row, or those of `part`, by that layout. */
export async function* readDelimited(chunks: Chunks, collector: Collector, fixed?: FixedDialect): AsyncIterable<void> {
  const { part } = collector;
  const options = { ...collector.options, ...fixed };
  const sample: Sample = { lines: [], isWhole: false };
  let rows: RowReader | undefined;
  try {
    const blocks = await takeSample(lineBlocks(chunks), sample, options);
    const layout = detectLayout(sample, options, collector);
    if (!layout) return;
    const { dialect, names, body } = layout;
    const cells = body.map((row) => row.cells);
    collector.preview = cells;
    Object.assign(collector.layout, { header: names !== null, linesAbove: layout.start });
    if (!fixed) collector.layout.delimiter = dialect.delimiter;
    const builder = planRows(layout, collector, options, !fixed);
    if (!fixed && (builder.style === '.' || builder.style === ',')) collector.layout.decimal = builder.style;
    const totals = new Totals(builder, collector, sample.isWhole ? cells : []);
    rows = new RowReader({ ...layout, linesAbove: part ? 0 : layout.linesAbove }, builder, totals, collector, options);
    collector.extent.seams = { lineStart: '' };
    for await (const block of part ? lineBlocks(part) : blocks) {
      rows.read(block);
      yield;
    }
    rows.end();
    collector.extent.lines = rows.line;
  } catch (error) {
    throw collector.locate(error, (rows?.line ?? sample.lines.length) + 1);
  }
}

function planRows(layout: TableLayout, collector: Collector, options: ReadOptions, isDelimited: boolean): RowBuilder {
  const { names, width, textColumns, start, body } = layout;
  const holdsText = (column: number): boolean => textColumns.has(column);
  const sample = body.map((row) => row.cells);
  try {
    const plan = collector.shape.plan({ names, width, holdsText, isDelimited, sample }, collector.note);
    const style = detectStyle(layout, plan.numbers, options, collector);
    return new RowBuilder(plan.columns.isAddedCount(width - 1) ? unguarded(plan) : plan, style);
  } catch (error) {
    throw collector.locate(error, start + 1);
  }
}

/** When chosen rows are written as CSV, text that a spreadsheet would take for a formula gets an apostrophe. */
function unguarded(plan: FullPlan): FullPlan {
  const isGuarded = (text: string): boolean => text[0] === "'" && /^'\s*[=+\-@＝＋－＠]/.test(text);
  return {
    ...plan,
    build(numbers, texts) {
      for (let at = 0; at < texts.length; at++) if (isGuarded(texts[at])) texts[at] = texts[at].slice(1);
      return plan.build(numbers, texts);
    },
  };
}
