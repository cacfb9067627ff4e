import { CommanderError } from 'commander';
import { ClusterError } from '../../cluster/redis.js';
import { AllotError } from '../../index.js';
import { ReadError } from '../../io/index.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;

/** Flags that are wrong or do not go together. */
export class UsageError extends Error {}

/** A file that cannot be read, written or used. */
export class InputError extends Error {}

export interface Explained {
  message?: string;
  /** The exit status. */
  status: number;
}

/** A failure on another thread or machine, already put into words. */
export class ExplainedError extends Error {
  constructor(readonly explained: Explained) {
    super(explained.message);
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

export function flagOf(option: string): string {
  return `--${kebabCase(option)}`;
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The message and exit status for an error. One that nobody expected is thrown on, with its stack trace. */
export function explain(error: unknown): Explained {
  if (error instanceof ExplainedError) return error.explained;
  // Commander has printed its own message.
  if (error instanceof CommanderError) return { status: error.exitCode === 0 ? 0 : BAD_USAGE };
  if (error instanceof UsageError) return { message: error.message, status: BAD_USAGE };
  if (error instanceof InputError || error instanceof ReadError || error instanceof ClusterError)
    return { message: error.message, status: BAD_INPUT };
  if (!(error instanceof AllotError)) throw error;

  const { code, option, message } = error;
  if (code === 'engine') return { message: message.replace(/; engine .*/, '; use --engine ts'), status: BAD_INPUT };
  if (code !== 'option' || option === undefined) return { message, status: BAD_INPUT };
  const status = option === 'reference' || option === 'weights' ? BAD_INPUT : BAD_USAGE;
  return { message: message.startsWith(option) ? flagOf(option) + message.slice(option.length) : message, status };
}
