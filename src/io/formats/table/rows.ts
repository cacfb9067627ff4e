import type { Collector } from '../../collector.js';
import { Fault, fileFault, quote, rowFault } from '../../errors.js';
import { labelOf, RowBuilder, type RowPlan } from '../../shapes/shape.js';
import { decode, lineEnd, nextLineStart } from '../../sources/text.js';
import type { SourceRow } from '../../types.js';
import { CellSplitter, filledWidth, isComment, unclosedQuote } from './cells.js';
import { WHITESPACE } from './delimiter.js';
import { commentMarks, type Layout } from './layout.js';
import { NOT_PLAIN, PlainRowScanner } from './plain-row.js';
import { splitRow } from './sample.js';

const TAB = 9;
const SPACE = 32;
const TOTAL = /^(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal):?$/i;
/** Totals are often rounded. */
const TOTAL_TOLERANCE = 1e-3;

/** Turns blocks of whole lines into items. Given a layout, it can start at any row of a file. */
export class RowReader<T> {
  /** Lines read so far. */
  line = 0;
  private readonly builder: RowBuilder<T>;
  private readonly splitter: CellSplitter;
  private readonly scanner: PlainRowScanner;
  private readonly comments: string;
  // The fast path reads no field of the layout, whose hidden class differs from shard to shard.
  private readonly linesAbove: number;
  /** The header's name for the first column of text. */
  private readonly firstName: string | undefined;
  /** By byte: 1 if a line whose first visible byte is this may be a comment. */
  private readonly mayBeComment = new Uint8Array(256);

  constructor(
    private readonly layout: Layout,
    plan: RowPlan<T>,
    private readonly collector: Collector<T>,
  ) {
    const { names, width, delimiter, style } = layout;
    this.builder = new RowBuilder(plan, names, style);
    this.linesAbove = layout.linesAbove;
    this.firstName = names?.[plan.texts[0]];
    this.splitter = new CellSplitter(delimiter);
    const mark = style === 'unknown' ? '' : style === 'likelyPoint' ? '.' : style;
    this.scanner = new PlainRowScanner(this.builder, width, delimiter, mark);
    this.comments = commentMarks(collector.options);
    for (const character of this.comments) this.mayBeComment[new TextEncoder().encode(character)[0]] = 1;
  }

  read(block: Uint8Array): void {
    const linesAbove = Math.max(this.linesAbove, this.collector.toPass);
    const { keepRows } = this.collector.options;
    for (let at = 0; at < block.length; ) {
      const line = ++this.line - this.splitter.openLines;
      let end = NOT_PLAIN;
      try {
        if (line > linesAbove && this.mayBePlain(block, at)) end = this.scanner.scan(block, at);
        if (end !== NOT_PLAIN && !this.mayRepeatHeader()) {
          const needsCells = keepRows || this.matchesSum();
          const cells = needsCells ? this.splitter.push(this.textOf(block.subarray(at, end), line)) : undefined;
          this.accept(this.builder.plan.build(this.builder.numbers, this.builder.texts), line, cells);
        } else {
          end = lineEnd(block, at);
          if (line > linesAbove) this.readLine(block.subarray(at, end), line);
        }
      } catch (error) {
        this.collector.refuse(error, line);
      }
      at = nextLineStart(block, end);
    }
    this.collector.place.above = this.line - this.splitter.openLines;
  }

  end(): void {
    const { openLines } = this.splitter;
    if (openLines > 0) this.collector.refuse(unclosedQuote('cut-in-quote'), this.line - openLines + 1);
  }

  private mayBePlain(block: Uint8Array, start: number): boolean {
    if (this.splitter.openLines > 0 || !this.scanner.suitsPlan) return false;
    let at = start;
    while (block[at] === SPACE || block[at] === TAB) at++;
    return block[at] > SPACE && this.mayBeComment[block[at]] === 0;
  }

  private textOf(bytes: Uint8Array, line: number): string {
    return decode(bytes, () => this.collector.noteLegacyText(line));
  }

  private readLine(bytes: Uint8Array, line: number): void {
    const { collector } = this;
    const text = this.textOf(bytes, line);
    if (this.splitter.openLines === 0 && isComment(text, this.comments)) {
      if (collector.options.comments === undefined) this.checkComment(text.trim(), line);
      return;
    }
    const cells = this.splitter.push(text);
    if (!cells || filledWidth(cells) === 0) return;
    if (this.repeatsHeader(cells)) {
      collector.note('repeated-header', 'passed over a repeat of the header', line);
      return;
    }
    this.accept(this.build(cells), line, cells);
  }

  /** Files joined by `cat` have a header each. */
  private repeatsHeader(cells: string[]): boolean {
    return this.layout.names?.every((name, at) => name === cells[at]) === true;
  }

  /** Whether the row just scanned starts as the header does. */
  private mayRepeatHeader(): boolean {
    const { texts } = this.builder;
    return texts.length > 0 && texts[0] === this.firstName;
  }

  private build(cells: string[]): T {
    const { names, width } = this.layout;
    if (cells.length >= width && filledWidth(cells) <= width) return this.builder.build(cells);
    const count = cells.length === 1 ? '1 cell' : `${cells.length} cells`;
    const expected = `${names ? 'the header has' : 'other rows have'} ${width}`;
    const advice = cells.length > width ? 'quote cells that hold the delimiter' : 'complete it';
    const column = labelOf(names, Math.min(cells.length, width));
    throw rowFault('ragged-row', `the row has ${count}, and ${expected}`, column, advice);
  }

  /** Whether the row's first number is the sum of those above it. */
  private matchesSum(): boolean {
    const { numbers } = this.builder;
    const first = numbers.length > 0 ? numbers[0] : 0;
    return Math.abs(first - this.collector.place.sum) < Math.abs(first) * TOTAL_TOLERANCE;
  }

  private accept(item: T, line: number, cells?: string[]): void {
    const { numbers } = this.builder;
    const { place, options } = this.collector;
    if (cells && this.matchesSum() && cells.some((cell) => TOTAL.test(cell))) {
      throw rowFault('total', 'this row is the total of those above it, not an item', undefined, 'delete it');
    }
    if (numbers.length > 0) place.sum += numbers[0];
    this.collector.accept(item, line, options.keepRows && cells ? this.sourceRow(cells) : undefined);
  }

  private sourceRow(cells: string[]): SourceRow {
    const { names: columns, width, delimiter } = this.layout;
    return { columns, cells: cells.slice(0, width), delimiter };
  }

  /** Ids such as hashtags and colours start like comments, and must not vanish as such. */
  private checkComment(text: string, line: number): void {
    const { delimiter } = this.layout;
    const { numbers } = this.builder.plan;
    if (numbers.includes(0)) return;
    try {
      this.build(splitRow([text], 0, delimiter).cells);
    } catch (error) {
      if (error instanceof Fault) return;
      throw error;
    }
    if (/^.[^\s#%]/.test(text)) {
      throw fileFault(
        'which-comment',
        (use) =>
          `${quote(text)} starts like a comment and fits the table; use ${use({ comments: text[0] })} if it is a comment, or ${use({ comments: '' })} if it is data`,
        1,
      );
    }
    if (delimiter !== WHITESPACE && numbers.length > 0) {
      this.collector.note(
        'comments',
        (use) => `passed over a comment that fits the table; ${use({ comments: '' })} reads such lines as data`,
        line,
      );
    }
  }
}
