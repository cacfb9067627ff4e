import type { Engine } from '../engines/engine.js';
import { AllotError, describe } from '../errors.js';
import type { Settings } from '../problem/settings.js';
import { Trial } from '../solve/trial.js';
import type { Kept } from '../stream/kept.js';
import { Run } from '../stream/run.js';
import type { GateState } from '../stream/shortlist.js';
import { snapshotError } from './format.js';
import type { OpenPass } from './pass.js';
import { optionsOf, readItem, type State, type StoredOptions, type StoredPick, type StoredRun } from './state.js';

/** A stored gain may differ from a new one by this share of the value, since runtimes round `exp` differently. */
const TOLERANCE = 1e-6;

/** Builds the run again by replaying its picks, so a snapshot holds no state of any engine or callback. */
export function restore<T>(state: State, settings: Settings<T>, name: string, open?: OpenPass<T>): Run<T> {
  requireSameOptions(state.options, { ...optionsOf(settings), pass: open?.mark ?? null }, name);
  const run = new Run(settings, { width: state.run?.width, widths: state.run?.widths, pass: open?.pass });
  try {
    if (state.run) rebuild(run, state.run, name);
  } catch (error) {
    run.dispose();
    if (!(error instanceof AllotError) || error.code !== 'item') throw error;
    throw snapshotError(name, `holds an item that this objective refuses (${error.message})`, error);
  }
  return run;
}

/** An option that either side lacks was not given. */
export function requireSameOptions(stored: StoredOptions | undefined, given: StoredOptions, name: string): void {
  for (const option of new Set([...Object.keys(given), ...Object.keys(stored ?? {})])) {
    const [then, now] = [stored?.[option] ?? null, given[option] ?? null];
    if (then === now) continue;
    const message = `${name} was made with ${option} ${describe(then)}, but here it is ${describe(now)}`;
    throw new AllotError('snapshot', message, { option, stored: then, given: now });
  }
}

function rebuild<T>(run: Run<T>, stored: StoredRun, name: string): void {
  const { stock } = run;
  const core = new Map(stored.items.map((item) => [item[0], stock.adopt(readItem<T>(item))]));
  run.items = stored.counters.items;
  run.holdsUpTo = stored.holdsUpTo === null ? Number.POSITIVE_INFINITY : (stored.holdsUpTo ?? 0);
  stock.census.absorb(stored.census ?? { floors: 0, dearest: 1, groups: [] });
  stock.begin();
  run.shortlist.state = stored.bars ?? barsOfFormat1(stored);

  const { reserve } = stock;
  if (stored.reserve && (reserve.capacity.items > 0 || run.holdsUpTo > 0)) {
    for (const item of stored.reserve.items) {
      reserve.hold(typeof item === 'number' ? (core.get(item) as Kept<T>) : stock.adopt(readItem<T>(item)));
    }
    reserve.state = stored.reserve;
  } else {
    reserve.isWhole = false;
    reserve.isAccounted = false;
  }
  if (run.holdsUpTo === 0 && !stock.carried) rebuildEngine(run, stored, core.values(), name);
}

/** There the threshold was all that was stored, and the leniency is what it lacks of the gate's lowest rate. */
function barsOfFormat1({ counters: { gateThreshold }, gate }: StoredRun): GateState {
  const lowest = gate.reduce((least, [, count, gain]) => Math.min(least, gain / count), Number.POSITIVE_INFINITY);
  const leniency = gateThreshold < 0 ? null : Math.max(0, 1 - gateThreshold / lowest);
  return { leniency, whole: { room: 0, rate: gateThreshold }, groups: [] };
}

function rebuildEngine<T>(run: Run<T>, stored: StoredRun, core: Iterable<Kept<T>>, name: string): void {
  const engine = run.startEngine();
  const trials: Trial[] = [];
  const newTrial = (): Trial => trials[trials.push(new Trial(engine)) - 1];
  try {
    // Holds every item until the allocations that list it have been built.
    const holder = newTrial();
    for (const kept of core) {
      const handle = engine.restoreItem(kept.index, kept.numbers as Float64Array, kept.terms.cost);
      run.kept.add({ ...kept, handle, numbers: undefined });
      holder.add(run.kept.get(kept.index), 0, 0);
    }
    installAll(engine, stored, (picks) => replay(run, newTrial(), picks, name));
    run.isDue = stored.counters.bufferSize > 0 && stored.buffer.length >= stored.counters.bufferSize;
  } finally {
    for (const trial of trials) trial.release();
  }
}

function replay<T>(run: Run<T>, trial: Trial, picks: StoredPick[], name: string): Trial {
  for (const [index, count, gain] of picks) {
    const kept = run.kept.get(index);
    if (!kept) throw snapshotError(name, `is damaged: it lacks item ${index}`);
    // Callbacks cannot be compared, but what they return can.
    const now = count > 0 ? trial.gain(kept, trial.heldOf(kept), count) : 0;
    if (Math.abs(now - gain) > TOLERANCE * (trial.value + gain)) {
      throw snapshotError(name, `was made with another objective: item ${index} gained ${gain} then, and ${now} now`);
    }
    trial.add(kept, count, gain);
  }
  return trial;
}

function installAll(engine: Engine, stored: StoredRun, replayed: (picks: StoredPick[]) => Trial): void {
  const rungs = new Map(stored.rungs.map(([level, picks]) => [level, replayed(picks)]));
  const gate = replayed(stored.gate);
  const buffer = replayed(stored.buffer);
  const best = typeof stored.best === 'number' ? (rungs.get(stored.best) as Trial) : replayed(stored.best);

  engine.install('gate', gate.allocation);
  engine.install('buffer', buffer.allocation);
  engine.install('best', best.allocation);
  engine.setCounters(stored.counters);
  for (const [place, { level }] of engine.rungs().entries()) {
    const rung = rungs.get(level);
    if (rung) engine.install(place, rung.allocation);
  }
}
