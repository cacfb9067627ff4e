import { describePlace, type Finding, findingOf, type Place, type Remedy, type Spell, type Words } from './findings.js';

/** Input that is wrong or ambiguous. The message gives the place, the cause and the way out. */
export class ReadError extends Error implements Finding {
  override readonly name: string = 'ReadError';
  readonly code: string;
  readonly place: Place;
  readonly problem: string;
  /** `problem` without the advice to skip the row. */
  readonly reason: string;
  readonly remedies: Remedy[];
  readonly file: string;
  readonly line?: number;
  readonly column?: string | number;
  /** The option that names a column which the input lacks. */
  readonly option?: string;

  constructor(
    place: Place,
    problem: string,
    option?: string,
    more?: Partial<Pick<ReadError, 'code' | 'remedies' | 'reason'>>,
  ) {
    super(`${describePlace(place)}: ${problem}`);
    this.code = more?.code ?? 'input';
    this.place = place;
    this.problem = problem;
    this.reason = more?.reason ?? problem;
    this.remedies = more?.remedies ?? [];
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
    this.option = option;
  }
}

/** @internal */
export interface FaultDetails {
  column?: string | number;
  /** It concerns more than one row, so that skipping the row would not mend it. */
  fatal?: boolean;
  option?: string;
  /** If it lies in another line than the one being read. */
  line?: number;
  reason?: string;
}

/**
 * Thrown by code that knows what is wrong but not in which file and line; the reader adds those.
 * @internal
 */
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

/**
 * A fault of one row, which the user can mend or have skipped.
 * @internal
 */
export function rowFault(code: string, cause: string, column?: string | number, mend = 'mend it'): Fault {
  return new Fault(code, (use) => `${cause}; ${mend}, or use ${use('onBadRow')}`, { column, reason: cause });
}

/**
 * A fault of the whole input, or a question about how to read it.
 * @internal
 */
export function fileFault(code: string, words: Words, column?: string | number): Fault {
  return new Fault(code, words, { column, fatal: true });
}
