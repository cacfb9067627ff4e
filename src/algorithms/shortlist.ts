import type { Engine } from '../engines/engine.js';
import { greedy } from './greedy.js';
import type { KeptItems } from './kept.js';
import { hasShortlist } from './plan.js';
import type { Settings } from './settings.js';
import { Trial } from './trial.js';
import type { Work } from './work.js';

/** The buffer holds a budget's worth of items, within these bounds. The upper one grows with the gate. */
const SMALLEST_BUFFER = 16;
const LARGEST_BUFFER = 4096;
/** Queries for rechecking gains that may have risen. The result rechecks more. */
const EFFORT = 4096;

export function bufferSize<T>({ algorithm, budget }: Settings<T>, itemsInGate: number): number {
  if (!hasShortlist(algorithm)) return 0;
  if (algorithm === 'greedy') return Number.MAX_SAFE_INTEGER;
  return Math.max(SMALLEST_BUFFER, Math.min(budget, Math.max(LARGEST_BUFFER, itemsInGate)));
}

/** Runs greedy over the gate's items and the buffer. What it picks is the new gate, and the rest is dropped. */
export function* renewShortlist<T>(engine: Engine, kept: KeptItems<T>, settings: Settings<T>): Work {
  const listed = [...engine.picks(engine.allocation('gate')), ...engine.picks(engine.allocation('buffer'))];
  const indices = Float64Array.from(new Set(listed.map((pick) => pick.index))).sort();
  const candidates = Array.from(indices, (index) => kept.get(index));
  const counters = engine.counters();
  const gate = new Trial(engine, counters);
  const buffer = new Trial(engine, counters);
  try {
    const { lowestRate } = yield* greedy(gate, candidates, settings, EFFORT);
    engine.install('gate', gate.allocation);
    engine.install('buffer', buffer.allocation);
    engine.setCounters({
      ...counters,
      // While the gate has room, every item passes.
      gateThreshold: gate.used < settings.budget ? -1 : lowestRate,
      bufferSize: bufferSize(settings, gate.counts.size),
    });
  } finally {
    gate.release();
    buffer.release();
  }
}
