import { CommanderError } from 'commander';
import { ClusterError } from '../../cluster/redis.js';
import { AllotError } from '../../index.js';
import { ReadError } from '../../io/index.js';
import { FLAGS } from '../flags/flags.js';
import { flagForLibrary, spellFlag } from '../flags/spelling.js';
import { type Remark, remarkOfFinding, wordsOf } from './remark.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;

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
  message?: string;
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

/** What to say of an error, and the exit status. One that nobody expected is thrown on, with its stack trace. */
export function explain(error: unknown): Explained {
  const explained = classify(error);
  return { ...explained, message: explained.remark ? wordsOf(explained.remark) : explained.message };
}

function classify(error: unknown): Explained {
  if (error instanceof ExplainedError) return error.explained;
  // Commander has printed its own message.
  if (error instanceof CommanderError) return { status: error.exitCode === 0 ? 0 : BAD_USAGE };
  if (error instanceof UsageError) return { remark: { code: 'usage', problem: error.message }, status: BAD_USAGE };
  if (error instanceof InputError) return { remark: error.remark, status: BAD_INPUT };
  if (error instanceof ReadError) return { remark: remarkOfFinding(error), status: BAD_INPUT };
  if (error instanceof ClusterError) return { remark: { code: 'cluster', problem: error.message }, status: BAD_INPUT };
  if (error instanceof AllotError) return explainLibrary(error);
  throw error;
}

function explainLibrary({ code, option, message, problem, given }: AllotError): Explained {
  if (code === 'engine') return { remark: { code, problem: `${problem}; use --engine ts` }, status: BAD_INPUT };
  if (code === 'option' && given !== undefined) return explainPaper(given, option);
  const flag = code === 'option' && option !== undefined ? flagForLibrary(option) : undefined;
  if (flag === undefined) return { remark: { code, problem: message }, status: BAD_INPUT };
  const status = FLAGS[flag].to === 'file' ? BAD_INPUT : BAD_USAGE;
  return { remark: { code, problem: `${spellFlag(flag)}: ${message}` }, status };
}

/** The paper's algorithms refuse what the paper's problem has no place for. */
function explainPaper(algorithm: unknown, option = ''): Explained {
  const terms: Record<string, string | undefined> = {
    cost: 'costs',
    min: 'floors',
    groups: 'groups',
    algorithm: 'facility over all rows (it needs --reference or --sample)',
  };
  const what = terms[option] ?? spellFlag(flagForLibrary(option) ?? option);
  const problem = `${spellFlag('algorithm', algorithm)} is the paper's, and has no ${what}; use --algorithm auto`;
  return { remark: { code: 'option', problem }, status: BAD_USAGE };
}
