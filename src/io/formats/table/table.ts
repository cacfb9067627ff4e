import type { Collector } from '../../collector.js';
import { isCountColumn } from '../../rows/row-columns.js';
import { type Columns, RowBuilder, type RowPlan, type Shape } from '../../rows/shape.js';
import { Totals } from '../../rows/totals.js';
import type { Chunks } from '../../sources/bytes.js';
import { lineBlocks } from '../../sources/text.js';
import type { ReadOptions } from '../../types.js';
import { commentMarks, detectLayout, detectStyle, type Reporter, type TableLayout } from './layout.js';
import { RowReader } from './rows.js';
import { type Sample, takeSample } from './sample.js';

/** What is known of text that another format's reader has written. */
export type FixedDialect = Pick<ReadOptions, 'delimiter' | 'decimal' | 'comments' | 'quotes'>;

/** Reads delimited text: the layout from its first lines, then every row, or those of `part`, by that layout. */
export async function* readDelimited<T>(
  chunks: Chunks,
  shape: Shape<T>,
  collector: Collector<T>,
  part?: Chunks,
  fixed?: FixedDialect,
): AsyncIterable<void> {
  const options = { ...collector.options, ...fixed };
  const reporter: Reporter = {
    options,
    note: (code, words, line) => collector.note(code, words, line),
    show(rows) {
      collector.preview = rows;
    },
  };
  const sample: Sample = { lines: [], isWhole: false };
  let rows: RowReader<T> | undefined;
  try {
    const blocks = await takeSample(lineBlocks(chunks), sample, options, commentMarks(options));
    const layout = detectLayout(sample, { words: new Set(shape.headerWords), leastWidth: shape.leastWidth }, reporter);
    if (!layout) return;
    const { dialect, names, body } = layout;
    const cells = body.map((row) => row.cells);
    reporter.show(cells);
    Object.assign(
      collector.layout,
      { header: names !== null, linesAbove: layout.start },
      !fixed && { delimiter: dialect.delimiter },
    );
    const builder = planRows(layout, shape, collector, reporter, !fixed);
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

function planRows<T>(
  layout: TableLayout,
  shape: Shape<T>,
  collector: Collector<T>,
  reporter: Reporter,
  isDelimited: boolean,
): RowBuilder<T> {
  const { names, width, textColumns, start, body } = layout;
  try {
    const columns: Columns = {
      names,
      width,
      holdsText: (column) => textColumns.has(column),
      isDelimited,
      sample: body.map((row) => row.cells),
      note: reporter.note,
    };
    const planned = shape.plan(columns);
    const plan = isCountColumn(columns, width - 1) ? unguarded(planned) : planned;
    return new RowBuilder(plan, names, detectStyle(layout, plan.numbers, reporter));
  } catch (error) {
    throw collector.locate(error, start + 1);
  }
}

/** When chosen rows are written as CSV, text that a spreadsheet would take for a formula gets an apostrophe. */
function unguarded<T>(plan: RowPlan<T>): RowPlan<T> {
  const isGuarded = (text: string): boolean => text[0] === "'" && /^'\s*[=+\-@＝＋－＠]/.test(text);
  return {
    ...plan,
    build(numbers, texts) {
      for (let at = 0; at < texts.length; at++) if (isGuarded(texts[at])) texts[at] = texts[at].slice(1);
      return plan.build(numbers, texts);
    },
  };
}
