import { ReadError } from './errors.js';
import type { Finding } from './findings.js';
import { readItems } from './read.js';
import { cellText } from './rows/columns.js';
import type { Shape } from './rows/shape.js';
import { type CurveOptions, CurveShape } from './shapes/curves.js';
import { EdgeShape, type ReachOptions } from './shapes/reach.js';
import { type VectorOptions, VectorShape } from './shapes/vectors.js';
import type { Input, Understood } from './types.js';

export type InputKind = 'reach' | 'curves' | 'vectors';

export interface InspectOptions extends ReachOptions, CurveOptions, VectorOptions {
  /** How many rows to return. Default 5. */
  limit?: number;
}

/** It is plain JSON. */
export interface Inspection {
  kind: InputKind;
  /** With an `error`, as much as was understood before it. */
  understood?: Understood;
  /** Null if the input does not name its columns, or if it is not known whether it does. */
  header: string[] | null;
  /** The first rows, as text, in the order of `understood.columns`. */
  rows: string[][];
  /** Whether the input was read to its end, so that `understood` counts all of its rows. */
  complete: boolean;
  notes: Finding[];
  error?: Finding;
}

const SHAPES = { reach: EdgeShape, curves: CurveShape, vectors: VectorShape };

/** A small file is read whole, so that its count is true and a fault at its end shows. */
const MOST_CELLS = 2 ** 18;

/**
 * Reads the start of an input as `readReach`, `readCurves` or `readVectors` would, and says what it made of it.
 *
 * @example
 * const { understood, rows, error } = await inspect(file, 'reach');
 */
export async function inspect(input: Input, kind: InputKind, options: InspectOptions = {}): Promise<Inspection> {
  if (!Object.hasOwn(SHAPES, kind)) throw new TypeError(`kind must be "reach", "curves" or "vectors", got ${kind}`);
  const { limit = 5 } = options;
  const notes: Finding[] = [];
  const reading: InspectOptions = { ...options, keepRows: true, onNote: (_, note) => notes.push(note) };
  const shape: Shape = new SHAPES[kind](reading);
  const stream = readItems(input, shape);
  const kept: unknown[][] = [];
  let complete = false;
  let error: Finding | undefined;

  async function readStart(): Promise<boolean> {
    let cells = 0;
    for await (const batch of stream.batches()) {
      if (cells > MOST_CELLS && kept.length === limit) return false;
      for (const { rows: [row] = [] } of batch) {
        if (row && kept.length < limit) kept.push(row.cells);
        cells += Math.max(row?.cells.length ?? 1, shape.entryCount);
      }
    }
    return true;
  }

  try {
    complete = await readStart();
  } catch (cause) {
    if (!(cause instanceof ReadError)) throw cause;
    const { code, place, problem, message, remedies } = cause;
    error = { code, place, problem, message, remedies };
  }
  const shown = (error || kept.length === 0 ? stream.preview?.slice(0, limit) : undefined) ?? kept;
  const { understood } = stream;
  const names = understood?.columns.map(({ name }) => name);
  const header = names?.every((name) => name !== null) ? names : null;
  return { kind, understood, header, rows: shown.map((row) => Array.from(row, cellText)), complete, notes, error };
}
