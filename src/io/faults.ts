import { ReadError } from './errors.js';
import type { Place, Spell } from './findings.js';
import { findingOf, type Words } from './wording.js';

export interface FaultDetails {
  column?: string | number;
  /** It concerns more than one row, so that skipping the row would not mend it. */
  fatal?: boolean;
  option?: string;
  /** If it lies in another line than the one being read. */
  line?: number;
  reason?: string;
}

/** Thrown by code that knows what is wrong but not in which file and line; the reader adds those. */
export class Fault extends Error {
  constructor(
    readonly code: string,
    readonly words: Words,
    readonly details: FaultDetails = {},
  ) {
    super(code);
  }

  at({ file, line, unit }: Place, spell: Spell | undefined): ReadError {
    const { column, option, reason } = this.details;
    const place = { file, line: this.details.line ?? line, unit, column };
    const finding = findingOf(this.code, place, this.words, spell);
    return new ReadError(place, finding.problem, option, { ...finding, reason });
  }
}

/** A fault of one row, which the user can mend or have skipped. */
export function rowFault(code: string, cause: string, column?: string | number, mend = 'mend it'): Fault {
  return new Fault(code, (use) => `${cause}; ${mend}, or use ${use('onBadRow')}`, { column, reason: cause });
}

/** A fault of the whole input, or a question about how to read it. */
export function fileFault(code: string, words: Words, column?: string | number): Fault {
  return new Fault(code, words, { column, fatal: true });
}

export function damaged(cause?: string): Fault {
  return fileFault('damaged', `the file is cut off or damaged${cause ? ` (${cause})` : ''}; fetch or save it again`);
}
