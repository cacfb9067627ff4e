import { describePlace, type Place, Problem, ReadError } from './errors.js';
import type { Bookmark, Extent, Origin, ReadOptions, SourceRow } from './types.js';

/** Gathers the items of a read, gives each its origin, and deals with bad rows. */
export class Collector<T> {
  file = '';
  unit: Place['unit'] = 'line';
  extent: Extent = { lines: 0 };
  /** How far the read has come. Format readers keep `above` and `sum`. */
  readonly place: Bookmark;
  /** Lines or records at the top of this file that an earlier read has dealt with. */
  toPass = 0;
  private items: (T & Origin)[] = [];
  private goodInFile = 0;
  private firstBadInFile: ReadError | undefined;
  private readonly noted = new Set<string>();

  constructor(readonly options: ReadOptions) {
    this.place = { input: -1, above: 0, rows: options.from?.rows ?? 0, sum: 0 };
  }

  startFile(file: string): void {
    const { place } = this;
    const { from } = this.options;
    const resumed = ++place.input === from?.input ? from : undefined;
    this.toPass = from && place.input < from.input ? Number.POSITIVE_INFINITY : (resumed?.above ?? 0);
    place.above = 0;
    place.sum = resumed?.sum ?? 0;
    this.file = file;
    this.unit = 'line';
    this.extent = { lines: 0 };
    this.goodInFile = 0;
    this.firstBadInFile = undefined;
    this.noted.clear();
  }

  /** A file without one good row is being misread, and skipping its rows would hide that. */
  endFile(): void {
    if (this.goodInFile > 0 || this.toPass > 0) return;
    if (!this.firstBadInFile) {
      this.note('there are no rows of data');
      return;
    }
    this.firstBadInFile.message += ' (no row of this file can be read, so none was skipped)';
    throw this.firstBadInFile;
  }

  /** Counts a record, and says whether to read it. */
  wantsRecord(): boolean {
    return ++this.place.above > this.toPass;
  }

  accept(built: T, line: number, row?: SourceRow): void {
    const item = built as T & Origin;
    item.file = this.file;
    item.line = line;
    item.number = ++this.place.rows;
    if (row) item.rows = [row];
    this.items.push(item);
    this.goodInFile++;
  }

  /** Skips the row that threw `cause` if that is allowed, and throws otherwise. */
  refuse(cause: unknown, line: number): void {
    const error = this.locate(cause, line);
    const { onBadRow } = this.options;
    if (!onBadRow || !(cause instanceof Problem) || cause.details.fatal) throw error;
    this.place.rows++;
    this.firstBadInFile ??= error as ReadError;
    onBadRow(error as ReadError);
  }

  /** Turns a `Problem` into a `ReadError`. Any other error stays as it is. */
  locate(cause: unknown, line?: number): unknown {
    if (!(cause instanceof Problem)) return cause;
    const place = { file: this.file, line, unit: this.unit, column: cause.column };
    return new ReadError(place, cause.message, cause.details.option);
  }

  /** Says each thing once a file. */
  note(text: string, line?: number): void {
    if (this.noted.has(text)) return;
    this.noted.add(text);
    this.options.onNote?.(`${describePlace({ file: this.file, line })}: ${text}`);
  }

  noteLegacyText(line: number): void {
    this.note('text that is not UTF-8 was read as Windows-1252; --encoding names another encoding', line);
  }

  drain(): (T & Origin)[] {
    const { items } = this;
    this.items = [];
    return items;
  }
}
