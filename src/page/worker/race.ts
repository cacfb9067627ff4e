// Times the two engines on one stream, which is lengthened until it can be timed.
import { type Matrix, matrix, maximize } from 'allot';
import type { SheetProblem } from 'allot/io';
import { ENGINE_NAMES, type Lap, send } from '../model/protocol.js';

const ENGINES = ['wasm', 'ts'] as const;
const ROUNDS = 3;
const LONG_ENOUGH_MS = 400;
/** Keeps a stream under about 64 MB. */
const MOST_NUMBERS = 2 ** 24;
const JITTER = 0.2;

type Runner = (engine: Lap['engine']) => number;

/** Copies of the rows, with each entry moved by up to 10%, so that no two rows are the same. */
function jitteredRows(items: Float64Array[], length: number): Matrix {
  const width = items[0].length;
  const data = new Float32Array(length * width);
  for (let at = 0; at < length; at++) {
    const row = items[at % items.length];
    for (let column = 0; column < width; column++) {
      data[at * width + column] = row[column] * (1 + JITTER * (Math.random() - 0.5));
    }
  }
  return matrix(data, width);
}

function runnerOf({ items, rows, options }: SheetProblem, length: number): Runner {
  const stream = items[0].vector
    ? jitteredRows(rows as Float64Array[], length)
    : Array.from({ length }, (_, at) => rows[at % rows.length]);
  const again = <Term>(term: Term): Term =>
    typeof term === 'function' ? (((row: unknown, at: number) => term(row, at % rows.length)) as Term) : term;
  const terms = {
    cap: again(options.cap),
    cost: again(options.cost),
    min: options.min && ((_: unknown, at: number) => items[at]?.min ?? 0),
    groups: options.groups && { ...options.groups, of: again(options.groups.of) },
    limits: options.limits?.map((limit) => ({ ...limit, use: again(limit.use), of: again(limit.of) })),
  };
  return (engine) => maximize<unknown>(stream, { ...options, ...terms, engine }).value;
}

function time(run: Runner, engine: Lap['engine']): Lap {
  const started = performance.now();
  const value = run(engine);
  return { engine, value, milliseconds: performance.now() - started };
}

export function race(problem: SheetProblem): void {
  const { items } = problem;
  const [{ vector }] = items;
  const longest = MOST_NUMBERS / (vector?.length ?? 8);
  let length = items.length;
  let run: Runner;
  // Finding the length also warms up both engines.
  for (; ; length *= 2) {
    send({ kind: 'status', text: `Warming up on ${length.toLocaleString('en')} items` });
    run = runnerOf(problem, length);
    const slower = Math.max(...ENGINES.map((engine) => time(run, engine).milliseconds));
    if (slower >= LONG_ENOUGH_MS || 2 * length > longest) break;
  }

  const fastest: Lap[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [lane, engine] of ENGINES.entries()) {
      const share = (round + lane / ENGINES.length) / ROUNDS;
      send({ kind: 'status', text: `Round ${round + 1} of ${ROUNDS}: ${ENGINE_NAMES[engine]}`, share });
      const lap = time(run, engine);
      if (round === 0 || lap.milliseconds < fastest[lane].milliseconds) fastest[lane] = lap;
    }
    send({ kind: 'race', laps: fastest, items: length, jittered: vector !== undefined });
  }
}
