// Checkpoints and shard snapshots: a line with kind, version and checksum, then a line of JSON.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { writeWhole } from '../output/files.js';
import { fileError, flagOf, InputError, kebabCase } from '../terminal/failure.js';

export type StoredKind = 'checkpoint' | 'snapshot';

const VERSION = 1;

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function writeStored(path: string, kind: StoredKind, contents: object): void {
  const body = JSON.stringify(contents);
  writeWhole(path, `allot-${kind} ${VERSION} ${sha256(body)}\n${body}\n`);
}

export function readStored<T>(path: string, kind: StoredKind): T {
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
  return JSON.parse(body) as T;
}

/** Settings in a form that is small and can be compared: tables are replaced by their digests. */
export type Digest = Record<string, unknown>;

const TABLES = ['reference', 'weights'];

export function digestOf(settings: object): Digest {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([key, value]) => [key, TABLES.includes(key) ? sha256(JSON.stringify(value)) : value]),
  );
}

/** The first setting that differs, as "--budget 5, not --budget 6"; undefined if none does. */
export function difference(stored: Digest, wanted: Digest): string | undefined {
  const keys = new Set([...Object.keys(stored), ...Object.keys(wanted)]);
  const key = [...keys].find((name) => JSON.stringify(stored[name]) !== JSON.stringify(wanted[name]));
  if (key === undefined) return undefined;
  if (key === 'objective') return `the objective ${stored[key]}, not ${wanted[key]}`;
  if (key === 'reference') return 'other reference rows';
  if (key === 'weights') return 'other --weights';
  if (key === 'columns') return 'other columns, or columns in another order';
  return `${spell(key, stored[key])}, not ${spell(key, wanted[key])}`;
}

function spell(key: string, value: unknown): string {
  const flag = flagOf(key === 'keepRows' ? 'rows' : key);
  if (value === undefined) return key === 'keepRows' ? `no ${flag}` : `the default for ${flag}`;
  if (typeof value === 'boolean') return value ? flag : `--no-${flag.slice(2)}`;
  return `${flag} ${key === 'algorithm' ? kebabCase(`${value}`) : value}`;
}
