import { type Remark, wordsOf } from './remark.js';

/** Flags that are wrong or do not go together. */
export class UsageError extends Error {}

/** A file that cannot be read, written or used. */
export class InputError extends Error {
  readonly remark: Remark;

  constructor(cause: string | Remark) {
    const remark = typeof cause === 'string' ? { code: 'input', problem: cause } : cause;
    super(wordsOf(remark));
    this.remark = remark;
  }
}

export interface Explained {
  /** Absent if the user has been told already. */
  remark?: Remark;
  /** The exit status. */
  status: number;
}

/** A failure on another thread or machine, already put into words. */
export class ExplainedError extends Error {
  constructor(readonly explained: Explained) {
    super(explained.remark && wordsOf(explained.remark));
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
