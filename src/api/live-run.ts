// A run that stays open. Items, results and snapshots may be asked of it in any order, and may overlap.
import { AllotError, type ErrorCode, optionError } from '../errors.js';
import { hasSideLimits, readResumable, requireEffort, type Settings, spendsFreely } from '../problem/settings.js';
import { writeStored } from '../snapshot/format.js';
import { type OpenPass, readPass } from '../snapshot/pass.js';
import { readSnapshot, restore } from '../snapshot/restore.js';
import { snapshotOf } from '../snapshot/save.js';
import { restoreWindow, windowSnapshot } from '../snapshot/window.js';
import { Run } from '../stream/run.js';
import type { MaximizerOptions, PollOptions, Result } from '../types.js';
import { asTime, TIME, Window } from '../window/window.js';
import { complete, type Work } from '../work.js';
import { requireSameLength } from './passes.js';
import type { Control } from './result.js';
import { Results } from './results.js';
import { resultAtHand } from './run-result.js';
import type { Sink } from './source.js';
import { runView, windowView } from './view.js';

/** These say nothing about whether the objective still works. */
const HARMLESS: ErrorCode[] = ['item', 'option', 'snapshot', 'infeasible'];
const NAME = 'the snapshot';

export class LiveRun<T> implements Sink<T> {
  readonly settings: Settings<T>;
  readonly run: Run<T> | Window<T>;
  private readonly later: OpenPass<T> | undefined;
  private readonly shard: string | null;
  private readonly results = new Results<T>();
  /** Whether the objective's code may be on the stack. */
  private isInside = false;
  private hasFailed = false;
  /** The work on items that is paused, and how it has failed while a result was driving it. */
  private intake: { work: Work; failure?: { error: unknown } } | undefined;

  constructor(options: MaximizerOptions<T>) {
    const settings = readResumable(options);
    if (settings.traits.knowsPeak) {
      throw optionError('algorithm', 'a one-pass algorithm, as pushed items cannot be read twice', settings.algorithm);
    }
    if (settings.passes > 1) {
      const message = 'passes was ignored: pushed items are read once, and nextPass() prepares a further pass';
      settings.notes.push({ code: 'idle-option', message, option: 'passes' });
    }
    if (options.shard !== undefined && typeof options.shard !== 'string')
      throw optionError('shard', 'text', options.shard);
    const later = readPass(options.pass, settings);
    const stored = options.resume === undefined ? undefined : readSnapshot(options.resume, NAME);
    if (settings.window) this.run = stored ? restoreWindow(stored, settings, NAME) : new Window(settings);
    else this.run = stored ? restore(stored, settings, NAME, later) : new Run(settings, { pass: later?.pass });
    this.settings = settings;
    this.later = later;
    this.shard = options.shard ?? stored?.shard ?? null;
  }

  get items(): number {
    return this.run.items;
  }

  get pace(): number {
    return this.run.pace;
  }

  set pace(pace: number) {
    this.run.pace = pace;
  }

  requireOutside(): void {
    if (this.isInside) throw new AllotError('callback', 'a callback may not use the maximizer that is calling it');
  }

  private failed(error: unknown): unknown {
    this.hasFailed ||= !(error instanceof AllotError && HARMLESS.includes(error.code));
    return error;
  }

  private inside<Outcome>(action: () => Outcome): Outcome {
    this.requireOutside();
    this.isInside = true;
    try {
      return action();
    } catch (error) {
      throw this.failed(error);
    } finally {
      this.isInside = false;
    }
  }

  /** `inside`, written out, since a stream may come one item at a time. */
  offer(item: T): Work | undefined {
    if (this.isInside) this.requireOutside();
    this.isInside = true;
    try {
      const due = this.run.offer(item);
      return due && this.shared(due);
    } catch (error) {
      throw this.failed(error);
    } finally {
      this.isInside = false;
    }
  }

  take(items: Iterable<T>): Work {
    return this.shared(this.run.take(items));
  }

  /** Work on items that a result may drive on, where it finds it paused. */
  private *shared(work: Work): Work {
    this.requireOutside();
    const intake: LiveRun<T>['intake'] = { work };
    this.intake = intake;
    try {
      while (!this.inside(() => work.next()).done) yield;
      if (intake.failure) throw intake.failure.error;
    } finally {
      if (this.intake === intake) this.intake = undefined;
      work.return();
    }
  }

  /** Whether items have left work to do, such as a full pool. A result from then would depend on when it was asked for. */
  private get isBehind(): boolean {
    const { run } = this;
    if (run.isDue || run instanceof Window) return run.isDue;
    return run.progress().items > run.items || (run.holdsUpTo > 0 && run.items > run.holdsUpTo);
  }

  private *catchUp(): Work {
    while (this.intake && this.isBehind) {
      const { intake } = this;
      try {
        if (intake.work.next().done) this.intake = undefined;
      } catch (error) {
        intake.failure = { error: this.failed(error) };
        this.intake = undefined;
      }
      yield;
    }
    if (this.isBehind) complete(this.run.take([]));
  }

  *result(options: PollOptions, control: Control): Work<Result<T>> {
    const work = this.solve(options, control);
    try {
      for (;;) {
        const step = this.inside(() => work.next());
        if (step.done) return step.value;
        yield;
      }
    } finally {
      work.return(undefined as never);
    }
  }

  private *solve({ now, effort }: PollOptions, control: Control): Work<Result<T>> {
    const { run, settings, later, hasFailed } = this;
    if (effort !== undefined) requireEffort(effort);
    if (now !== undefined && !settings.window?.of) throw optionError('now', 'left out without a window by time', now);
    if (now !== undefined && Number.isNaN(asTime(now))) throw optionError('now', TIME, now);
    const given = effort !== undefined && settings.traits.searches ? { ...settings, effort } : settings;
    try {
      yield* this.catchUp();
      if (later && !control.partial) requireSameLength(settings, later.pass.stats.items, run.items);
      if (run instanceof Window) {
        const clock = now === undefined ? run.clock : Math.max(run.clock, asTime(now));
        return yield* this.results.of(windowView(run, clock), given, control);
      }
      return settings.traits.shortlist ? yield* this.results.of(runView(run), given, control) : resultAtHand(run);
    } catch (error) {
      // The caller has had the news already, and now wants what can be saved. The ladder knows only the budget.
      const hasLadder = run instanceof Run && run.state.isOpen && !later;
      if (hasFailed && hasLadder && !hasSideLimits(settings) && spendsFreely(settings)) return resultAtHand(run);
      throw error;
    }
  }

  snapshot(forMerge: boolean): string {
    const { run, shard, later } = this;
    return this.inside(() => {
      if (this.intake) complete(this.catchUp());
      const state =
        run instanceof Window ? windowSnapshot(run, shard) : snapshotOf(run, shard, later?.mark ?? null, forMerge);
      return writeStored('snapshot', state);
    });
  }
}
