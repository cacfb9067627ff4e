import { ReadError, readVectors } from 'allot/io';
import { spellReadOption } from '../../src/cli/flags/spelling.ts';

export const utf16 = (text) => Buffer.from(text, 'utf16le');

/** A web stream of the content, cut at these offsets. */
export function streamOf(content, cuts = []) {
  const bytes = Buffer.from(content);
  const edges = [0, ...cuts.toSorted((a, b) => a - b), bytes.length];
  return ReadableStream.from(edges.slice(1).map((end, at) => bytes.subarray(edges[at], end)));
}

/** All that a reader makes of one content, or of files by name: its items, its notes and its error. */
export async function outcome(content, { reader = readVectors, cuts, ...options } = {}) {
  const inputs = content.files
    ? Object.entries(content.files).map(([name, bytes]) => ({ name, source: streamOf(bytes) }))
    : { name: 'data', source: streamOf(content, cuts) };
  const seen = { items: [], notes: [], error: undefined };
  try {
    for await (const item of reader(inputs, {
      spell: spellReadOption,
      ...options,
      onNote: (note) => seen.notes.push(note),
    })) {
      seen.items.push(item);
    }
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    seen.error = error.message;
  }
  return seen;
}

/** The items without their origins. */
export async function itemsOf(content, options) {
  const { items, error } = await outcome(content, options);
  if (error) throw new Error(error);
  return items.map(({ file, line, number, ...item }) => item);
}

/** Each row as its id, then its numbers. */
export async function rowsOf(content, options) {
  return (await itemsOf(content, options)).map(({ id, vector }) => [id, ...vector]);
}

export async function errorOf(content, options) {
  return (await outcome(content, options)).error;
}

/** A version 1 .npy file around these bytes. */
export function npy(data, shape, { type = '<f8', fortran = false } = {}) {
  const fields = `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape}), }`;
  const header = Buffer.from(`\x93NUMPY\x01\0\x76\0${fields.padEnd(117)}\n`, 'latin1');
  return Buffer.concat([header, new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}

/** The table that a reader sees, as rows of plain values, or the error that stops it. Notes come as findings. */
export async function attempt(content, { reader = readVectors, ...options } = {}) {
  const seen = { rows: [], notes: [], error: undefined };
  const onNote = (_, note) => seen.notes.push(note);
  try {
    for await (const item of reader(streamOf(content), { ...options, onNote })) seen.rows.push(...plainRows(item));
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    return { ...seen, rows: undefined, error };
  }
  return seen;
}

function plainRows({ id, vector, targets, probabilities, values, max, half }) {
  if (targets) return targets.map((target, at) => [id, target, probabilities[at]]);
  return [[id, ...(vector ?? values ?? [max, half])]];
}

/** Every table that a user can arrive at by answering questions with the options that they offer. */
export async function answers(content, options, depth = 3) {
  const { rows, error } = await attempt(content, options);
  if (!error) return [rows];
  if (depth === 0) return [];
  const further = error.remedies.map((remedy) => answers(content, { ...options, ...remedy }, depth - 1));
  return (await Promise.all(further)).flat();
}
