// Checkpoints and shard snapshots: a line with kind, version and checksum, then a line of JSON.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { writeWhole } from '../destinations.js';
import { fileError, InputError } from '../terminal/failure.js';

export type StoredKind = 'checkpoint' | 'snapshot';

const VERSION = 3;

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function writeStored(path: string, kind: StoredKind, contents: object): void {
  const body = JSON.stringify(contents);
  writeWhole(path, `allot-${kind} ${VERSION} ${sha256(body)}\n${body}\n`);
}

/** The contents in the latest version's form. `fromVersion1` gives that form to those of the first. */
export function readStored<V1, V2>(path: string, kind: StoredKind, fromVersion1: (contents: V1) => V2): V2 {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw fileError('read', path, error);
  }
  const [heading, found, version, checksum] = /^allot-(\w+) (\d+) (\S*)/.exec(text) ?? [];
  if (heading === undefined) throw new InputError(`${path} is not a file that --${kind} wrote`);
  if (found !== kind) throw new InputError(`${path} is a ${found}, not a ${kind}`);
  if (Number(version) > VERSION) {
    throw new InputError(`${path} has format version ${version}, and this allot reads up to ${VERSION}; update allot`);
  }
  const body = text.slice(heading.length).trim();
  if (Number(version) < 1 || sha256(body) !== checksum) {
    throw new InputError(`${path} is damaged: its checksum does not match; delete it and run again`);
  }
  return Number(version) === 1 ? fromVersion1(JSON.parse(body)) : JSON.parse(body);
}
