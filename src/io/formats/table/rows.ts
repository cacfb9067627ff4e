import { fileFault, rowFault } from '../../faults.js';
import { looksMissing, looksNumeric } from '../../numbers.js';
import type { Collector } from '../../rows/collector.js';
import { labelOf } from '../../rows/columns.js';
import type { RowBuilder } from '../../rows/shape.js';
import type { Totals } from '../../rows/totals.js';
import { decode, lineEnd, nextLineStart } from '../../sources/text.js';
import type { ReadOptions, SourceRow } from '../../types.js';
import { counted, quote, type Words } from '../../wording.js';
import {
  CellSplitter,
  commentMarks,
  filledWidth,
  isComment,
  isDecoration,
  isEllipsis,
  shortened,
  unclosedQuote,
} from './cells.js';
import { WHITESPACE } from './delimiter.js';
import type { TableLayout } from './layout.js';
import { NOT_PLAIN, PlainRowScanner } from './plain-row.js';
import { splitRow } from './sample.js';

const TAB = 9;
const SPACE = 32;
/** With no number to stop it, the fast path would take a rule or a count of rows for a row. */
const DECORATION_STARTS = '-=+:|([─.';

/** Turns blocks of whole lines into items. Given a layout, it can start at any row of a file. */
export class RowReader {
  /** Lines read so far. */
  line = 0;
  private readonly splitter: CellSplitter;
  private readonly scanner: PlainRowScanner;
  private readonly comments: string;
  // The fast path reads no field of the layout, whose hidden class differs from shard to shard.
  private readonly linesAbove: number;
  /** The header's name for the first column of text. */
  private readonly firstName: string | undefined;
  /** By byte: 1 if a line whose first visible byte is this may be no row. */
  private readonly needsLook = new Uint8Array(256);

  constructor(
    private readonly layout: TableLayout,
    private readonly builder: RowBuilder,
    private readonly totals: Totals,
    private readonly collector: Collector,
    private readonly options: ReadOptions,
  ) {
    const { names, width, dialect } = layout;
    const { plan, style } = builder;
    this.linesAbove = layout.linesAbove;
    this.firstName = names?.[plan.texts[0]];
    this.splitter = new CellSplitter(dialect);
    const mark = style === 'unknown' ? '' : style === 'likelyPoint' ? '.' : style;
    this.scanner = new PlainRowScanner(builder, width, dialect, mark);
    this.comments = commentMarks(options);
    for (const character of this.comments + (plan.numbers.length === 0 ? DECORATION_STARTS : '')) {
      this.needsLook[new TextEncoder().encode(character)[0]] = 1;
    }
  }

  read(block: Uint8Array): void {
    const linesAbove = Math.max(this.linesAbove, this.collector.toPass);
    const { keepRows } = this.options;
    for (let at = 0; at < block.length; ) {
      const line = ++this.line - this.splitter.openLines;
      let end = NOT_PLAIN;
      try {
        if (line > linesAbove && this.mayBePlain(block, at)) end = this.scanner.scan(block, at);
        if (end !== NOT_PLAIN && !this.mayRepeatHeader()) {
          const needsCells = keepRows || this.totals.matchesSum();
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
    this.totals.end();
  }

  private mayBePlain(block: Uint8Array, start: number): boolean {
    if (this.splitter.openLines > 0 || !this.scanner.isUsable) return false;
    let at = start;
    while (block[at] === SPACE || block[at] === TAB) at++;
    return block[at] > SPACE && this.needsLook[block[at]] === 0;
  }

  private textOf(bytes: Uint8Array, line: number): string {
    return decode(bytes, () => this.collector.noteLegacyText(line));
  }

  private readLine(bytes: Uint8Array, line: number): void {
    const text = this.textOf(bytes, line);
    if (this.splitter.openLines === 0) {
      if (isDecoration(text) || (isComment(text, this.comments) && !this.isDataAfterAll(text.trim(), line))) return;
    }
    const cells = this.splitter.push(text);
    if (!cells || filledWidth(cells) === 0) return;
    if (cells.length > 1 && cells.every(isEllipsis)) throw shortened();
    if (this.splitter.lines.length > 1 && this.options.quotes === undefined) this.checkSpan(this.splitter.lines);
    if (this.repeatsHeader(cells)) this.collector.note('repeated-header', 'passed over a repeat of the header', line);
    else this.accept(this.build(cells), line, cells);
  }

  /** Files joined by `cat` have a header each. */
  private repeatsHeader(cells: string[]): boolean {
    return this.layout.names?.every((name, at) => name === cells[at]?.trim()) === true;
  }

  /** Whether the row just scanned starts as the header does. */
  private mayRepeatHeader(): boolean {
    const { texts } = this.builder;
    return texts.length > 0 && texts[0] === this.firstName;
  }

  private build(cells: string[]): object {
    const { names, width } = this.layout;
    if (cells.length >= width && filledWidth(cells) <= width) return this.builder.build(cells);
    const cause = `the row has ${counted(cells.length, 'cell')}, and ${names ? 'the header has' : 'other rows have'} ${width}`;
    const advice = cells.length > width ? 'quote cells that hold the delimiter' : 'complete it';
    throw rowFault('ragged-row', cause, labelOf(names, Math.min(cells.length, width)), advice);
  }

  private accept(item: object, line: number, cells?: string[]): void {
    this.totals.check(line, cells);
    this.collector.accept(item, line, this.options.keepRows && cells ? this.sourceRow(cells) : undefined);
  }

  private sourceRow(cells: string[]): SourceRow {
    const { names: columns, width, dialect } = this.layout;
    const decimal = this.builder.style === ',' ? ',' : undefined;
    return { columns, cells: cells.slice(0, width), delimiter: dialect.delimiter, ...(decimal && { decimal }) };
  }

  /** Whether a line, by itself, is as wide as the table and has numbers where the table has. */
  private fits(text: string, quotes: boolean): boolean {
    const { dialect, width, textColumns } = this.layout;
    const { cells, isBroken } = splitRow([text], 0, { ...dialect, quotes });
    if (isBroken || cells.length < width || filledWidth(cells) > width) return false;
    return cells.every((cell, at) => textColumns.has(at) || looksNumeric(cell) || looksMissing(cell));
  }

  /** A quote that stands for inches can pair up with another, lines below, and swallow the rows between. */
  private checkSpan(lines: string[]): void {
    const { dialect, width, textColumns } = this.layout;
    if ((textColumns.size === width && dialect.delimiter !== '\t') || !lines.every((line) => this.fits(line, false)))
      return;
    const cause = `a quote joins ${lines.length} lines into this row, and each of them fits the table`;
    throw fileFault(
      'which-quotes',
      (use) => `${cause}; use ${use({ quotes: false })} if they are rows, or ${use({ quotes: true })} if they are one`,
    );
  }

  /** Ids such as hashtags, colours and "% off" start like comments, and must not vanish as such. */
  private isDataAfterAll(text: string, line: number): boolean {
    const { dialect, width, textColumns } = this.layout;
    if (this.options.comments !== undefined || !this.fits(text, dialect.quotes)) return false;
    const spaced = dialect.delimiter === WHITESPACE;
    // Word vectors have a row for the mark itself, and no comment is just as many numbers.
    if (spaced && /^.\s/.test(text) && textColumns.size === 1 && width > 1) return true;
    if (/^[#%]{2}|^.$/.test(text)) return false;
    if (/^#\s/.test(text) || (spaced && /^.\s/.test(text))) {
      const passed = 'passed over a comment that fits the table';
      this.collector.note('comments', (use) => `${passed}; ${use({ comments: '' })} reads such lines as data`, line);
      return false;
    }
    const cause = `${quote(text)} starts like a comment and fits the table`;
    const words: Words = (use) =>
      `${cause}; use ${use({ comments: text[0] })} if it is a comment, or ${use({ comments: '' })} if it is data`;
    throw fileFault('which-comment', words, 1);
  }
}
