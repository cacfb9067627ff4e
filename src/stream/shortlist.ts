import type { Counters, Engine, Step } from '../engines/engine.js';
import { hasShortlist } from '../problem/plan.js';
import type { Settings } from '../problem/settings.js';
import { greedy } from '../solve/greedy.js';
import { Trial } from '../solve/trial.js';
import type { Work } from '../work.js';
import type { KeptItems } from './kept.js';

// These were tuned on a mix of objectives, budgets from 3 to 400, and sorted and shuffled streams.

/** The buffer holds a budget's worth of items, within these bounds. The upper one grows with the gate. */
const SMALLEST_BUFFER = 32;
const LARGEST_BUFFER = 4096;
/** The gate may ask for this much less than λ. */
const MOST_LENIENCY = 0.75;
/** Leniency aims to let the nth item in with a chance of this over n, so its cost grows with log n. */
const ADMISSIONS = 150;
const RECHECKS = 4096;
const LOOKS = 600;
const LEAST_LOOKS_PER_STEP = 6;

export function bufferSize<T>({ algorithm, budget }: Settings<T>, itemsInGate: number): number {
  if (!hasShortlist(algorithm)) return 0;
  if (algorithm === 'greedy') return Number.MAX_SAFE_INTEGER;
  return Math.max(SMALLEST_BUFFER, Math.min(budget, Math.max(LARGEST_BUFFER, itemsInGate)));
}

/** λ: the lowest gain per unit among greedy's steps. */
function lowestRate(picks: Step[]): number {
  return picks.reduce((lowest, { gain, count }) => Math.min(lowest, gain / count), Number.POSITIVE_INFINITY);
}

/**
 * An item that resembles one in the gate gains little on top of it, even if it is the better of the two.
 * So the gate asks for less than λ, by a share that shrinks while too many items pass and grows while few do.
 */
function nextLeniency({ items, gateThreshold }: Counters, gate: Step[], buffer: Step[]): number {
  const leniency = gateThreshold < 0 ? MOST_LENIENCY : Math.max(0, 1 - gateThreshold / lowestRate(gate));
  const passedShare = buffer.length / (items - buffer[0].index);
  return Math.min(MOST_LENIENCY, leniency * Math.min(2, Math.sqrt(ADMISSIONS / items / passedShare)));
}

/** Runs greedy over the gate's items and the buffer. What it picks is the new gate, and the rest is dropped. */
export function* renewShortlist<T>(engine: Engine, kept: KeptItems<T>, settings: Settings<T>): Work {
  const inGate = engine.picks(engine.allocation('gate'));
  const inBuffer = engine.picks(engine.allocation('buffer'));
  const indices = Float64Array.from(new Set([...inGate, ...inBuffer].map((pick) => pick.index))).sort();
  const candidates = Array.from(indices, (index) => kept.get(index));
  const counters = engine.counters();
  const leniency = nextLeniency(counters, inGate, inBuffer);
  const looksPerStep = Math.max(LEAST_LOOKS_PER_STEP, LOOKS / Math.min(settings.budget, candidates.length));
  const gate = new Trial(engine, counters);
  const buffer = new Trial(engine, counters);
  try {
    yield* greedy(gate, candidates, settings, { rechecks: RECHECKS, looksPerStep });
    engine.install('gate', gate.allocation);
    engine.install('buffer', buffer.allocation);
    engine.setCounters({
      ...counters,
      // While the gate has room, every item passes.
      gateThreshold: gate.used < settings.budget ? -1 : (1 - leniency) * lowestRate(gate.picks()),
      bufferSize: bufferSize(settings, gate.counts.size),
    });
  } finally {
    gate.release();
    buffer.release();
  }
}
