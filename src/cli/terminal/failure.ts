import type { Finding, Place } from '../../io/findings.js';
import { describePlace } from '../../io/wording.js';

const [BAD_INPUT, BAD_USAGE] = [1, 2];

export interface Explained {
  /** Absent if the user has been told already. */
  remark?: Remark;
  /** The exit status. */
  status: number;
}

export const badInput = (remark: Remark): Explained => ({ remark, status: BAD_INPUT });
export const badUsage = (remark?: Remark): Explained => ({ remark, status: BAD_USAGE });

/** A failure that is already put into words, here or on another thread or machine. */
export class Failure extends Error {
  constructor(readonly explained: Explained) {
    super(explained.remark && wordsOf(explained.remark));
  }
}

/** Flags that are wrong or do not go together. */
export class UsageError extends Failure {
  constructor(problem: string) {
    super(badUsage({ code: 'usage', problem }));
  }
}

/** A file that cannot be read, written or used. */
export class InputError extends Failure {
  constructor(cause: string | Remark) {
    super(badInput(typeof cause === 'string' ? { code: 'input', problem: cause } : cause));
  }
}

const FILE_ERRORS: Record<string, string | undefined> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** Puts a failure of the file system into words. Any other error stays as it is. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const { code = '', syscall, message } = error as NodeJS.ErrnoException;
  return syscall ? new InputError(`cannot ${action} ${path}: ${FILE_ERRORS[code] ?? message}`) : error;
}

/** An error or a note as plain JSON. Whoever must tell one from another goes by its code, never by its words. */
export interface Remark {
  code: string;
  place?: Place;
  /** The words after the place. */
  problem: string;
}

export function remarkOfFinding({ code, place, problem }: Finding): Remark {
  return { code, place, problem };
}

export function wordsOf({ place, problem }: Remark): string {
  return place ? `${describePlace(place)}: ${problem}` : problem;
}
