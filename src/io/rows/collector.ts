import type { Matrix } from '../../matrix.js';
import { ReadError } from '../errors.js';
import { Fault } from '../faults.js';
import type { Place } from '../findings.js';
import type { Bookmark, Extent, Span } from '../parts.js';
import { type Chunks, chunksOf } from '../sources/bytes.js';
import type { ItemBlock, Layout, NamedInput, Origin, ReadOptions, SourceRow } from '../types.js';
import { findingOf, type Words } from '../wording.js';
import type { Shape } from './shape.js';

/** Gathers the items of a read, gives each its origin, and deals with bad rows. */
export class Collector {
  file = '';
  unit: Place['unit'] = 'line';
  /** What this file's reader found. */
  format = '';
  layout: Layout = {};
  preview: ArrayLike<unknown>[] | undefined;
  extent: Extent = { lines: 0 };
  /** Given if only a part of this file is read. See `NamedInput`. */
  part: Chunks | undefined;
  span: Span | undefined;
  readonly options: ReadOptions;
  badRows = 0;
  /** How far the read has come. Format readers keep `above` and `sum`. */
  readonly place: Bookmark;
  /** Lines or records at the top of this file that an earlier read has dealt with. */
  toPass = 0;
  private items: Origin[] = [];
  private block: ItemBlock<Origin> | undefined;
  private goodInFile = 0;
  private firstBadInFile: ReadError | undefined;
  private readonly noted = new Set<string>();

  constructor(
    readonly shape: Shape,
    readonly takesBlocks = false,
  ) {
    this.options = shape.options;
    this.place = { input: -1, above: 0, rows: this.options.from?.rows ?? 0, sum: 0 };
  }

  startFile({ name, part, span }: NamedInput): void {
    const { place } = this;
    const { from } = this.options;
    const resumed = ++place.input === from?.input ? from : undefined;
    this.toPass = from && place.input < from.input ? Number.POSITIVE_INFINITY : (resumed?.above ?? 0);
    place.above = 0;
    place.sum = resumed?.sum ?? 0;
    this.file = name;
    this.part = part && chunksOf(part);
    this.span = span;
    this.unit = 'line';
    this.layout = {};
    this.preview = undefined;
    this.extent = { lines: 0 };
    this.goodInFile = 0;
    this.firstBadInFile = undefined;
    this.noted.clear();
  }

  /** A file without one good row is being misread, and skipping its rows would hide that. */
  endFile(): void {
    if (this.goodInFile > 0 || this.toPass > 0) return;
    if (!this.firstBadInFile) {
      this.note('no-rows', 'there are no rows of data');
      return;
    }
    const { place, problem, option } = this.firstBadInFile;
    const whole = `${problem} (no row of this file can be read, so none was skipped)`;
    throw new ReadError(place, whole, option, this.firstBadInFile);
  }

  /** Counts a record, and says whether to read it. */
  wantsRecord(): boolean {
    return ++this.place.above > this.toPass;
  }

  /** Accepts the item that `read` makes of a row, or refuses the row. The row itself is asked for only if it is kept. */
  take(line: number, read: () => [item: object, row: () => SourceRow]): void {
    try {
      const [item, row] = read();
      this.accept(item, line, this.options.keepRows ? row() : undefined);
    } catch (error) {
      this.refuse(error, line);
    }
  }

  accept(built: object, line: number, row?: SourceRow): void {
    const item = built as Origin;
    item.file = this.file;
    item.line = line;
    item.number = ++this.place.rows;
    if (row) item.rows = [row];
    this.items.push(item);
    this.goodInFile++;
  }

  /** Takes good records whose items are built only on demand. Nothing else may be accepted before the next `drain`. */
  acceptBlock(numbers: Matrix, build: (row: number) => [object, SourceRow | undefined]): void {
    const { file, place } = this;
    const { above, rows } = place;
    function itemAt(row: number): Origin {
      const [built, source] = build(row);
      const item = Object.assign(built as Origin, { file, line: above + row + 1, number: rows + row + 1 });
      if (source) item.rows = [source];
      return item;
    }
    this.block = { ...numbers, itemAt };
    place.above += numbers.rows;
    place.rows += numbers.rows;
    this.goodInFile += numbers.rows;
  }

  /** Skips the row that threw `cause` if that is allowed, and throws otherwise. */
  refuse(cause: unknown, line: number): void {
    const error = this.locate(cause, line);
    const { onBadRow } = this.options;
    if (!onBadRow || !(cause instanceof Fault) || cause.details.fatal) throw error;
    this.place.rows++;
    this.badRows++;
    this.firstBadInFile ??= error as ReadError;
    onBadRow(error as ReadError);
  }

  /** Turns a `Fault` into a `ReadError`. Any other error stays as it is. */
  locate(cause: unknown, line?: number): unknown {
    return cause instanceof Fault ? cause.at({ file: this.file, line, unit: this.unit }, this.options.spell) : cause;
  }

  /** Says each thing once a file. */
  readonly note = (code: string, words: Words, line?: number): void => {
    const note = findingOf(code, { file: this.file, line, unit: this.unit }, words, this.options.spell);
    if (this.noted.has(note.problem)) return;
    this.noted.add(note.problem);
    this.options.onNote?.(note.message, note);
  };

  noteLegacyText(line: number): void {
    const read = 'text that is not UTF-8 was read as Windows-1252';
    this.note('encoding', (use) => `${read}; ${use('encoding')} names another encoding`, line);
  }

  drain(): Origin[] | ItemBlock<Origin> {
    const { items, block } = this;
    this.items = [];
    this.block = undefined;
    return block ?? items;
  }
}
