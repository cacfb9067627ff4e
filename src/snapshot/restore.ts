import type { Engine } from '../engines/engine.js';
import { AllotError, describe } from '../errors.js';
import type { Settings } from '../problem/settings.js';
import { Trial } from '../solve/trial.js';
import { Run } from '../stream/run.js';
import { snapshotError } from './format.js';
import { unpackItem } from './items.js';
import { optionsOf, type State, type StoredPick, type StoredRun } from './state.js';

/** A stored gain may differ from a new one by this share of the value, since runtimes round `exp` differently. */
const TOLERANCE = 1e-6;

/** Builds the run again by replaying its picks, so a snapshot holds no state of any engine or callback. */
export function restore<T>(state: State, settings: Settings<T>, name: string): Run<T> {
  requireSameOptions(state, settings, name);
  if (!state.run) return new Run(settings);
  const run = new Run(settings, { width: state.run.width });
  try {
    rebuild(run, state.run, name);
  } catch (error) {
    run.dispose();
    if (!(error instanceof AllotError) || error.code !== 'item') throw error;
    throw snapshotError(name, `holds an item that this objective refuses (${error.message})`, error);
  }
  return run;
}

function rebuild<T>(run: Run<T>, stored: StoredRun, name: string): void {
  const engine = run.start();
  const trials: Trial[] = [];
  const newTrial = (): Trial => trials[trials.push(new Trial(engine, { queries: 0 })) - 1];
  try {
    // Holds every item until the allocations that list it have been built.
    const holder = newTrial();
    run.intake.firstIndex = stored.counters.items;
    for (const [index, cap, packed] of stored.items) {
      const item = unpackItem(packed) as T;
      const handle = engine.restoreItem(index, run.intake.encodeOne(item, index), 1);
      run.kept.add(index, cap ?? Number.POSITIVE_INFINITY, handle, item, false);
      holder.add(run.kept.get(index), 0, 0);
    }
    installAll(engine, stored, (picks) => replay(run, newTrial(), picks, name));
  } finally {
    for (const trial of trials) trial.release();
  }
}

function requireSameOptions<T>({ options }: State, settings: Settings<T>, name: string): void {
  for (const [option, value] of Object.entries(optionsOf(settings))) {
    if (options?.[option] === value) continue;
    const message = `${name} was made with ${option} ${describe(options?.[option])}, but here it is ${describe(value)}`;
    throw new AllotError('snapshot', message, { option });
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
