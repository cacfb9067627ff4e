import { describe } from './errors.js';

/** Something that the caller should know, and that is no error. */
export interface Note {
  /** Stays the same from release to release, as the words may not. */
  code: string;
  message: string;
  /** The option that it is about. */
  option?: string;
  /** The place in the stream of the item that it is about. */
  position?: number;
  /** The name of the limit that it is about, if that is one of `limits`. */
  limit?: string;
  group?: string | number;
  /** By how much something was missed, or how much was left. */
  shortfall?: number;
  /** A value for `option` that would suit. */
  suggested?: number;
}

/** A note for each option that `owner` was given and does not read. */
export function unreadOptions(owner: string, options: object | undefined, known: readonly string[]): Note[] {
  return Object.entries(options ?? {})
    .filter(([option, value]) => value !== undefined && !known.includes(option))
    .map(([option]) => ({
      code: 'unknown-option',
      message: `${owner} has no option ${describe(option)}, so it was ignored; it reads ${known.join(', ')}`,
      option,
    }));
}
