import type { Finding, Place, Remedy } from './findings.js';
import { describePlace } from './wording.js';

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
