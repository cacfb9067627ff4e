import { checksum } from '../checksum.js';
import { AllotError, describe } from '../errors.js';

/** The versions that are written. All earlier ones are read. */
const VERSIONS = { snapshot: 3, pass: 1 };
type Kind = keyof typeof VERSIONS;
const MAKERS = { snapshot: 'snapshot()', pass: 'nextPass()' };
const HEAD = /^\uFEFF?\s*\{"format":"allot-(\w+)","version":(\d+),/;
const BODY = /^"checksum":"([0-9a-f]{8})","state":/;

export function snapshotError(name: string, problem: string, cause?: unknown): AllotError {
  return new AllotError('snapshot', `${name} ${problem}`, cause === undefined ? {} : { cause });
}

export function writeStored(kind: Kind, state: object): string {
  const text = JSON.stringify(state);
  const head = `{"format":"allot-${kind}","version":${VERSIONS[kind]},"checksum":"${checksum(text)}","state":`;
  // Joined, it is one flat string. Added up, it would be copied when it is first read.
  return [head, text, '}'].join('');
}

/** `name` is what error messages call the snapshot. `mark` tells its state from others. */
export function checkStored(
  kind: Kind,
  snapshot: unknown,
  name: string,
): { version: number; state: string; mark: string } {
  if (typeof snapshot !== 'string')
    throw snapshotError(name, `must be text from ${MAKERS[kind]}, got ${describe(snapshot)}`);
  const envelope = HEAD.test(snapshot) ? snapshot : withoutLayout(snapshot);
  const head = HEAD.exec(envelope);
  if (head?.[1] !== kind)
    throw snapshotError(name, `is damaged or is no allot ${kind}: it starts with ${describe(snapshot)}`);
  if (Number(head[2]) > VERSIONS[kind]) {
    throw snapshotError(
      name,
      `has format version ${head[2]}, newer than this release reads (${VERSIONS[kind]}): upgrade allot`,
    );
  }

  const rest = envelope.slice(head[0].length).trimEnd();
  const body = BODY.exec(rest);
  const text = rest.slice(body?.[0].length, -1);
  if (!/^[1-9]\d*$/.test(head[2]) || !body || !rest.endsWith('}') || checksum(text) !== body[1]) {
    throw snapshotError(name, 'is damaged or cut off: its checksum does not match');
  }
  return { version: Number(head[2]), state: text, mark: `${text.length} ${body[1]}` };
}

export function readStored<State>(kind: Kind, snapshot: unknown, name: string): { version: number; state: State } {
  const { version, state } = checkStored(kind, snapshot, name);
  try {
    return { version, state: JSON.parse(state) };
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
