// Errors and notes as data. The readers name options, and whoever shows a message says how an option is spelled.

export interface Place {
  file: string;
  /** From 1. */
  line?: number;
  /** What `line` counts. Default `'line'`. */
  unit?: 'line' | 'row';
  /** A column's name, or its number from 1. */
  column?: string | number;
}

/** Puts an option into words, with its value if advice gives one: as a flag, say, or as the name of a control. */
export type Spell = (option: string, value?: unknown) => string;

/** Options that settle a question when they are added to those given. */
export type Remedy = Record<string, unknown>;

/** What a reader refused, assumed or passed over. It is plain JSON. */
export interface Finding {
  /** Stays the same from release to release, as the words may not. */
  code: string;
  place: Place;
  /** The words after the place. */
  problem: string;
  /** The place and the problem. */
  message: string;
  /** Each way out that `problem` offers as options with their values. */
  remedies: Remedy[];
}
