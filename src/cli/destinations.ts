// Where output goes. A write that the system cuts short is an error, and leaves an earlier file whole.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, isAbsolute, resolve, sep } from 'node:path';
import { isStandardInput } from './input/inputs.js';
import { fileError, InputError, UsageError } from './terminal/failure.js';

export type Contents = string | Uint8Array;

/** Names for a file that the shell has opened, and may be appending to. */
const DESCRIPTOR = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;
const STANDARD_OUTPUT = /^\/(dev\/(stdout|fd\/1)|proc\/self\/fd\/1)$/;
/** Linux's own limit. */
const MOST_LINKS = 40;

export function statsOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    // Whoever goes on to use the path reports why it cannot be used.
    return undefined;
  }
}

/** Where a chain of links ends. Unlike `realpath`, it follows a link to a file that does not exist yet. */
function destinationOf(path: string): string {
  let end = path;
  try {
    for (
      let links = 0;
      !DESCRIPTOR.test(end) && fs.lstatSync(end, { throwIfNoEntry: false })?.isSymbolicLink();
      links++
    ) {
      if (links === MOST_LINKS) throw new InputError(`cannot write ${path}: its links go round in a circle`);
      const target = fs.readlinkSync(end);
      // Joined by hand: `join` would cancel a ".." against a folder that is itself a link.
      end = isAbsolute(target) ? target : fs.realpathSync.native(dirname(end)) + sep + target;
    }
  } catch (error) {
    throw fileError('write', path, error);
  }
  return end;
}

export function isStandardOutput(path: string): boolean {
  return path === '-' || STANDARD_OUTPUT.test(destinationOf(path));
}

/** Equal for two paths to one file. */
function identity(path: string): string {
  const stats = statsOf(path);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path);
}

/** Refuses, before any work is done, to write where that must fail or would destroy another file of the run. */
export function checkDestinations(byFlag: Record<string, string | undefined>, inputs: string[]): void {
  const taken = new Map(inputs.map((path) => [identity(isStandardInput(path) ? '/dev/stdin' : path), 'an input']));
  let onStandardOutput: string | undefined;
  for (const [flag, path] of Object.entries(byFlag)) {
    if (path === undefined) continue;
    if (!isStandardOutput(path)) checkFile(flag, path, taken);
    else if (flag === '--checkpoint' || (path === '-' && flag === '--snapshot')) {
      throw new UsageError(`${flag} must name a file`);
    } else if (onStandardOutput) throw new UsageError(`${onStandardOutput} and ${flag} cannot share standard output`);
    else onStandardOutput = flag;
  }
}

function checkFile(flag: string, path: string, taken: Map<string, string>): void {
  const destination = destinationOf(path);
  if (DESCRIPTOR.test(destination)) return;
  const stats = statsOf(destination);
  if (stats?.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
  if (stats && !stats.isFile()) return;
  const other = taken.get(identity(destination));
  if (other) throw new UsageError(`${flag} would overwrite ${path}, which is ${other}`);
  taken.set(identity(destination), `the file of ${flag}`);
  try {
    fs.accessSync(dirname(destination) + sep, fs.constants.W_OK);
    if (stats) fs.accessSync(destination, fs.constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** Whoever reads the file sees the old contents or the new, never a part. `-` is standard output. */
export function writeWhole(path: string, contents: Contents): void {
  // Given bytes, Node's whole-file functions go on after a short write, and so meet its cause.
  const bytes = typeof contents === 'string' ? Buffer.from(contents) : contents;
  const isOutput = isStandardOutput(path);
  try {
    if (isOutput) writeStandardOutput(bytes);
    else writeFile(destinationOf(path), bytes);
  } catch (error) {
    throw fileError('write', isOutput ? 'to standard output' : path, error);
  }
}

/** `process.stdout` does not notice a short write to a file. */
function writeStandardOutput(bytes: Uint8Array): void {
  if (fs.fstatSync(process.stdout.fd).isFile()) fs.writeFileSync(process.stdout.fd, bytes);
  else process.stdout.write(bytes);
}

function writeFile(path: string, bytes: Uint8Array): void {
  const earlier = statsOf(path);
  // Opened anew, the file would have a position of its own, and the next message would be written over this.
  if (DESCRIPTOR.test(path) && earlier?.isFile()) fs.writeFileSync(Number(/\d+$/.exec(path)?.[0] ?? 2), bytes);
  // Renaming over a pipe, a device or an open file would replace it.
  else if (DESCRIPTOR.test(path) || earlier?.isFile() === false) fs.appendFileSync(path, bytes);
  else replaceFile(path, bytes, earlier);
}

function replaceFile(path: string, bytes: Uint8Array, earlier: fs.Stats | undefined): void {
  const draft = `${dirname(path)}${sep}.allot-${randomUUID()}`;
  const file = fs.openSync(draft, 'wx', earlier?.mode);
  try {
    try {
      if (earlier) inheritAccess(file, earlier);
      fs.writeFileSync(file, bytes);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

function inheritAccess(file: number, { uid, gid, mode }: fs.Stats): void {
  for (const inherit of [() => fs.fchownSync(file, uid, gid), () => fs.fchmodSync(file, mode)]) {
    try {
      inherit();
    } catch {
      // Only root may give a file away, and some file systems have no owners or modes.
    }
  }
}
