// The order of a call's passes, whoever reads the items.
import { Counter } from '../../assembly/stream/plan.ts';
import { AllotError } from '../errors.js';
import type { Settings } from '../problem/settings.js';
import { Run } from '../stream/run.js';
import { Window } from '../window/window.js';
import type { Work } from '../work.js';
import type { Conclusion } from './result.js';
import { concludeRun } from './run-result.js';
import { windowView } from './view.js';

function rereadable<T>({ traits }: Settings<T>): string {
  const cause = traits.knowsPeak ? 'twoPass reads its items twice' : 'passes above 1 read the items again';
  return `${cause}: pass an array, a matrix, or a function that returns them afresh`;
}

export function requireSameLength<T>(settings: Settings<T>, first: number, later: number): void {
  if (first === later) return;
  const message = `items gave ${first} items in the first pass and ${later} in the second; ${rereadable(settings)}`;
  throw new AllotError('option', message, { option: 'items' });
}

export class Passes<T> {
  /** The one to read the items into. */
  run: Run<T> | Window<T>;
  private number = 1;
  private length: number | undefined;

  constructor(
    private readonly settings: Settings<T>,
    source: unknown,
    private readonly listsAreStable: boolean,
  ) {
    const { next, getReader, pipe } = Object(source);
    const isOneShot = [next, getReader, pipe].some((method) => typeof method === 'function');
    if (isOneShot && (settings.traits.knowsPeak || settings.passes > 1)) {
      throw new AllotError('option', `items is a one-shot iterator, but ${rereadable(settings)}`, { option: 'items' });
    }
    // The first pass of `twoPass` has no ladder. All it finds is the peak.
    if (settings.traits.knowsPeak) this.run = new Run(settings, { offers: 'noLadder', listsAreStable: true });
    else this.run = settings.window ? new Window(settings) : new Run(settings, { listsAreStable });
  }

  /** Call it when the items have ended. If it returns true, read them again before any result. */
  mustReadAgain(): boolean {
    const { run, settings, listsAreStable } = this;
    this.length ??= run.items;
    requireSameLength(settings, this.length, run.items);
    if (run instanceof Window || !settings.traits.knowsPeak || this.number > 1) return false;
    const [peak, queries] = [Counter.Peak, Counter.Queries].map((place) =>
      run.state.isOpen ? run.state.engine.counter(place) : 0,
    );
    return this.moveTo(new Run(settings, { known: { peak, queries }, listsAreStable }));
  }

  *conclude(): Work<Conclusion<T>> {
    const { run, settings } = this;
    if (run instanceof Window) return { result: yield* windowView(run, run.clock).solve(settings, {}) };
    return yield* concludeRun(run, { wantsPass: this.number < settings.passes });
  }

  /** Returns whether there is a further pass. */
  goOn({ pass }: Conclusion<T>): boolean {
    return pass !== undefined && this.moveTo(new Run(this.settings, { pass, listsAreStable: this.listsAreStable }));
  }

  private moveTo(next: Run<T>): true {
    this.run.dispose();
    this.run = next;
    this.number++;
    return true;
  }
}
