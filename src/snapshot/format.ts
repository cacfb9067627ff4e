import { checksum } from '../checksum.js';
import { AllotError, describe } from '../errors.js';
import type { State } from './state.js';

const VERSION = 1;
const HEAD = /^\uFEFF?\s*\{"format":"allot-snapshot","version":(\d+),/;
const BODY = /^"checksum":"([0-9a-f]{8})","state":/;

export function snapshotError(name: string, problem: string, cause?: unknown): AllotError {
  return new AllotError('snapshot', `${name} ${problem}`, cause === undefined ? {} : { cause });
}

export function writeSnapshot(state: State): string {
  const text = JSON.stringify(state);
  return `{"format":"allot-snapshot","version":${VERSION},"checksum":"${checksum(text)}","state":${text}}`;
}

/** `name` is what error messages call the snapshot. */
export function readSnapshot(snapshot: unknown, name: string): State {
  if (typeof snapshot !== 'string')
    throw snapshotError(name, `must be text from snapshot(), got ${describe(snapshot)}`);
  const envelope = HEAD.test(snapshot) ? snapshot : withoutLayout(snapshot);
  const head = HEAD.exec(envelope);
  if (!head) throw snapshotError(name, `is damaged or is no allot snapshot: it starts with ${describe(snapshot)}`);
  if (Number(head[1]) > VERSION) {
    throw snapshotError(
      name,
      `has format version ${head[1]}, newer than this release reads (${VERSION}): upgrade allot`,
    );
  }

  const rest = envelope.slice(head[0].length).trimEnd();
  const body = BODY.exec(rest);
  const text = rest.slice(body?.[0].length, -1);
  if (head[1] !== `${VERSION}` || !body || !rest.endsWith('}') || checksum(text) !== body[1]) {
    throw snapshotError(name, 'is damaged or cut off: its checksum does not match');
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    throw snapshotError(name, 'is damaged: its state is not JSON', error);
  }
}

/** A snapshot that was pretty-printed on its way is still whole. */
function withoutLayout(text: string): string {
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    return text;
  }
}
