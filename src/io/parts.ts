// How the command reads a part of an input: a shard of it, or what follows a checkpoint.

export interface Span {
  start: number;
  end: number;
}

export interface Ranges {
  size: number;
  /** The bytes from `start` to just before `end`, at the start of a buffer of their own. */
  read(start: number, end: number): Promise<Uint8Array>;
}

/** Where a file can be cut into parts: before a line that starts so, between rows of one size, or before row groups. */
export type Seams =
  { lineStart: string } | { dataStart: number; rowBytes: number; rows: number } | { starts: number[] };

/** What is known of the input being read. */
export interface Extent {
  /** Neither compressed nor recoded. Only then are the seams those of the file. */
  verbatim?: boolean;
  /** Known by the first item, if it has any. */
  seams?: Seams;
  /** Known at its end. */
  lines: number;
}

/** A place between two rows. It is plain JSON. */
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
