import type { ReadError } from './errors.js';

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
}

/**
 * Where a file can be cut into parts: before a line that starts so, or between rows of one size.
 * @internal
 */
export type Seams = { lineStart: string } | { dataStart: number; rowBytes: number; rows: number };

/**
 * What is known of the input being read.
 * @internal
 */
export interface Extent {
  /** Neither compressed nor recoded. Only then are the seams those of the file. */
  verbatim?: boolean;
  /** Known by the first item, if it has any. */
  seams?: Seams;
  /** Known at its end. */
  lines: number;
}

/** A column's name, in any letter case, or its number from 1. */
export type Column = string | number;

export interface ReadOptions {
  /** By default the first bytes decide. */
  inputFormat?: 'table' | 'json' | 'npy';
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
  /** The column of each item's own cap. Default `cap`, if there is one. */
  capColumn?: Column;
  /** Keep each item's input rows in its `rows`. */
  keepRows?: boolean;
  /** If given, a bad row is passed here and skipped. Otherwise it ends the read. */
  onBadRow?: (error: ReadError) => void;
  /** Told what was assumed or passed over, such as a title row. */
  onNote?: (note: string) => void;
  /**
   * The rows above this are passed over, which is far quicker than reading them.
   * @internal
   */
  from?: Bookmark;
}

/**
 * A place between two rows. It is plain JSON.
 * @internal
 */
export interface Bookmark {
  /** From 0. */
  input: number;
  /** What is above it in that input: a table's lines, or else records. */
  above: number;
  /** Rows above it in all inputs. */
  rows: number;
  /** Of that table's first column of numbers, to recognise a row of totals. */
  sum: number;
  columns?: string[];
}

/** Options of the readers that make an item of each row. */
export interface RowOptions extends ReadOptions {
  /** The column of ids. Default `id`, if there is one. */
  id?: Column;
  ignore?: Column[];
}

/** A row as the input had it. */
export interface SourceRow {
  /** Null if the input does not name its columns. */
  columns: string[] | null;
  cells: unknown[];
  /** Tables only. */
  delimiter?: string;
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

export interface Item extends Origin {
  id?: string;
  cap?: number;
}

export interface ItemStream<T> extends AsyncIterable<T> {
  /** The same items, many at a time, which is faster. */
  batches(): AsyncIterable<T[]>;
  /** File and line of an item for a message, with the column of one entry (from 0) of its vector or values. */
  locate(item: T, entry?: number): string;
  /** Names of the entries of a vector or an edge, once a header has given them. */
  readonly columns: string[] | undefined;
  /** @internal */
  readonly extent: Extent;
  /**
   * The end of the rows read so far.
   * @internal
   */
  readonly bookmark: Bookmark;
}
