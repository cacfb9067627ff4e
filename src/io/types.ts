import type { Matrix } from '../matrix.js';
import type { ReadError } from './errors.js';
import type { Finding, Place, Spell } from './findings.js';
import type { Bookmark, Extent, Ranges, Span } from './parts.js';

/** Bytes. A `Blob` or `File` can be read again; a stream can be read once. */
export type Source = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | Blob;

/** A source, with or without a name for messages. */
export type Input = Source | NamedInput;

export interface NamedInput {
  name: string;
  source: Source;
  /**
   * Bytes from a seam of `source` on. Only their rows are read, with lines counted from 1, and `source` gives the layout.
   * @internal
   */
  part?: Source;
  /**
   * The same bytes in any order, for formats that end with an index.
   * @internal
   */
  ranges?: Ranges;
  /**
   * Given if the file is cut. Of a format that ends with an index, the row groups that start here are read.
   * @internal
   */
  span?: Span;
}

/** A column's name, in any letter case, or its number from 1. */
export type Column = string | number;

/** The values of `inputFormat`. */
export const INPUT_FORMATS = ['table', 'json', 'npy', 'svmlight', 'word2vec'] as const;

export interface ReadOptions {
  /** By default the first bytes decide. */
  inputFormat?: (typeof INPUT_FORMATS)[number];
  /** The sheet of a workbook, or the array of an .npz file: its name, or its number from 1. */
  sheet?: Column;
  /** A `TextDecoder` label, for text with no byte-order mark that is neither UTF-8 nor Windows-1252. */
  encoding?: string;
  /** One ASCII character. A space stands for any run of spaces and tabs. */
  delimiter?: string;
  decimal?: '.' | ',';
  /** Whether the table's first row names its columns. */
  header?: boolean;
  /** Lines above the table. */
  skipLines?: number;
  /** The characters that start a comment line; `''` for none. */
  comments?: string;
  /** Whether `"` quotes a cell. With `false` it is a character like any other. */
  quotes?: boolean;
  /** What the keys of a JSON object that holds a whole table are: its rows (`'index'`), or its columns. */
  orient?: 'index' | 'columns';
  /** The column of each item's own cap. Default `cap`, if there is one. */
  capColumn?: Column;
  /** The columns of an item's other terms. None is read unless it is named here. */
  costColumn?: Column;
  minColumn?: Column;
  groupColumn?: Column;
  scoreColumn?: Column;
  countColumn?: Column;
  /** Dates such as `2025-01-31 14:05`, or numbers since 1970. */
  timeColumn?: Column;
  /**
   * The columns that limits count, and those that they group by.
   * @internal
   */
  useColumns?: string[];
  /** @internal */
  perColumns?: string[];
  /** Keep each item's input rows in its `rows`. */
  keepRows?: boolean;
  /** If given, a bad row is passed here and skipped. Otherwise it ends the read. */
  onBadRow?: (error: ReadError) => void;
  /** Told what was assumed or passed over, such as a title row. */
  onNote?: (message: string, note: Finding) => void;
  /** Words the options that errors and notes advise. By default they are named as here. */
  spell?: Spell;
  /**
   * For a source that may never end: its layout is judged by the rows that are there after a moment, and an item that
   * would wait for the end is refused.
   */
  live?: boolean;
  /**
   * The rows above this are passed over, which is far quicker than reading them.
   * @internal
   */
  from?: Bookmark;
}

/** Options of the readers that make an item of each row. */
export interface RowOptions extends ReadOptions {
  /** The column of ids. Default `id`, if there is one. */
  id?: Column;
  ignore?: Column[];
  /** Columns that are data, though they look like an index, ids or labels. */
  keep?: Column[];
}

/** A row as the input had it. */
export interface SourceRow {
  /** Null if the input does not name its columns. */
  columns: string[] | null;
  cells: unknown[];
  /** Tables only. */
  delimiter?: string;
  /** Given if the cells have decimal commas. */
  decimal?: ',';
}

export interface Origin {
  file: string;
  /** From 1. In a .npy file, the row. */
  line: number;
  /** The row's number from 1, counted through all inputs, bad rows included. */
  number: number;
  /** With `keepRows`. */
  rows?: SourceRow[];
}

/** What an input says of an item, beside what its objective reads. An empty cell leaves a term out. */
export interface Terms {
  id?: string;
  cap?: number;
  cost?: number;
  min?: number;
  group?: string;
  score?: number;
  /** Units that are already in place. */
  count?: number;
  /** In milliseconds since 1970. */
  time?: number;
  /**
   * By the names in `useColumns` and `perColumns`.
   * @internal
   */
  [use: `use:${string}`]: number | undefined;
  /** @internal */
  [per: `per:${string}`]: string | undefined;
}

export interface Item extends Origin, Terms {}

export interface ColumnUse {
  /** Null if the input does not name its columns. */
  name: string | null;
  /** From 1. */
  number: number;
  /**
   * A term, or `item`, `target`, `targets`, `weight`, `max`, `half`, `shape`, `values`, `points`, `vector` or `unused`. From
   * `readTable`, a field's name.
   */
  role: string;
}

/** How the rows lie in a file. What does not apply to its format is left out. */
export interface Layout {
  delimiter?: string;
  decimal?: '.' | ',';
  header?: boolean;
  /** Lines above the header, or above the first row if there is none. */
  linesAbove?: number;
  sheet?: string;
  sheets?: string[];
}

/** How the first input was read. */
export interface Understood {
  /** One line, such as `5,366 edges: item = origin, target = destination, weight = count`. */
  text: string;
  /** The parts of `text`: the good rows of all inputs so far, what one of them is, and the words after the colon. */
  rows: number;
  noun: string;
  roles: string;
  file: string;
  format: string;
  layout: Layout;
  columns: ColumnUse[];
}

/** @internal */
export type ItemBlock<T> = Matrix & { itemAt(row: number): T };

export interface ItemStream<T> extends AsyncIterable<T> {
  /** The same items, many at a time, which is faster. */
  batches(): AsyncIterable<T[]>;
  /**
   * As `batches`, but vectors from binary files may come as blocks. Their items have no terms but an id.
   * A block is valid only until the next is asked for.
   * @internal
   */
  blocks(): AsyncIterable<T[] | ItemBlock<T>>;
  /** File and line of an item for a message, with the column of one entry (from 0) of its vector or values. */
  locate(item: T, entry?: number): string;
  /** The same as data. */
  placeOf(item: T, entry?: number): Place;
  /** Names of the entries of a vector or an edge, once a header has given them. */
  readonly columns: string[] | undefined;
  /** Known by the first item, or by an error about the columns. */
  readonly understood: Understood | undefined;
  /**
   * The first rows, if the format's reader has looked ahead.
   * @internal
   */
  readonly preview: ArrayLike<unknown>[] | undefined;
  /** @internal */
  readonly extent: Extent;
  /**
   * The end of the rows read so far.
   * @internal
   */
  readonly bookmark: Bookmark;
}
