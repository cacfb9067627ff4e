import { accessSync, appendFileSync, constants, type Stats, statSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { isStandardInput } from '../input/inputs.js';
import { fileError, InputError, UsageError } from '../terminal/failure.js';

/** Names for a file that the shell has opened, and may be appending to. */
const DESCRIPTOR = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // Whoever goes on to use the path reports why it cannot be used.
    return undefined;
  }
}

/** Equal for two paths to one file. */
function identity(path: string): string {
  const stats = statsOf(path);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path);
}

/** Refuses, before any work is done, to write where that must fail or would destroy another file of the run. */
export function checkDestinations(byFlag: Record<string, string | undefined>, inputs: string[]): void {
  const taken = new Map(inputs.map((path) => [identity(isStandardInput(path) ? '/dev/stdin' : path), 'an input']));
  for (const [flag, path] of Object.entries(byFlag)) {
    if (path === '-' && flag !== '--output') throw new UsageError(`${flag} must name a file`);
    if (path === undefined || path === '-' || DESCRIPTOR.test(path)) continue;
    const stats = statsOf(path);
    if (stats?.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
    if (stats && !stats.isFile()) continue;
    const other = taken.get(identity(path));
    if (other) throw new UsageError(`${flag} would overwrite ${path}, which is ${other}`);
    taken.set(identity(path), `the file of ${flag}`);
    try {
      accessSync(dirname(path) + sep, constants.W_OK);
      if (stats) accessSync(path, constants.W_OK);
    } catch (error) {
      throw fileError('write', path, error);
    }
  }
}

/** Whoever reads the file sees the old contents or the new, never a part. */
export function writeWhole(path: string, text: string): void {
  try {
    // Renaming over a pipe, a device or an open file would replace it.
    if (DESCRIPTOR.test(path) || statsOf(path)?.isFile() === false) appendFileSync(path, text);
    else writeFileAtomic.sync(path, text);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
