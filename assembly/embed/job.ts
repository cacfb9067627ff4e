// One run of the default algorithm for a host: its rows go in, and a result comes out.

import { tidy } from '../index.ts';
import { lostInSum } from '../model/money.ts';
import { DESIGN } from '../objectives/information/design.ts';
import { LINEAR_DIVERSITY } from '../objectives/information/linear-diversity.ts';
import { CoreBatch } from '../stream/run.ts';
import { Stop } from '../stream/stream.ts';
import { HOLDING, POOL } from '../tuning.ts';
import { cast, dot, doubles } from '../vec/vector.ts';
import { Attempt } from './attempt.ts';
import { Built, Candidates, Held } from './candidates.ts';
import { Goal } from './goal.ts';
import { renewIncumbent } from './incumbent.ts';
import { Intake } from './intake.ts';
import { Picked, Result, Rows } from './layout.ts';
import { Pass } from './pass.ts';
import { prove } from './proof.ts';
import { renewPool } from './renewal.ts';
import { finish, solve } from './solver.ts';

/** A variance is a difference of numbers near the prior, so at this signal it has about three digits left. */
const MOST_SIGNAL: f64 = 1e13;
const LOST_DIGITS = String.UTF8.encode(
  'the rows are so large beside the noise that rounding may have spoilt the value and the bound; scale them to about 1, or raise noise',
  true,
);
const RESULT_BYTES = 40;

/** How many rows are held before any ladder starts. `cost` is that of any row. */
function holdingLimit(goal: Goal, cost: f64): f64 {
  const picks = goal.budget / cost;
  if (!goal.canBeHeavy || Math.max(goal.width, picks) < HOLDING.leastSize) return 0;
  const wanted = goal.effort * Math.max(POOL.items.builtIn, HOLDING.itemsPerPick * picks);
  return Math.floor(Math.min(Math.max(wanted, POOL.leastItems), (goal.effort * HOLDING.numbers) / goal.width));
}

function hasLostDigits(candidates: Candidates, entries: Built): bool {
  const goal = candidates.goal;
  for (let at = 0; (goal.kind === DESIGN || goal.kind === LINEAR_DIVERSITY) && at < entries.steps.length; at++) {
    const numbers = candidates.held[entries.steps[at].place].item.data;
    const squared = goal.normalizes ? 1 : dot(numbers, 0, numbers, 0, goal.width);
    if ((entries.steps[at].count * squared) / goal.noise > MOST_SIGNAL) return true;
  }
  return false;
}

/** The collector sees no locals, so all that must outlive a call of `tidy` is reachable from here. */
export class Job {
  readonly intake: Intake;
  /** There from the first row on. */
  private pass: Pass | null = null;
  /** The number of picks, where it is known in advance, and else 0. */
  private knownPicks: f64 = 0;
  private waiting: Held[] = [];
  // Nothing reads these two. They are here for the collector.
  attempt: Attempt | null = null;
  result: ArrayBuffer | null = null;

  constructor(private readonly goal: Goal) {
    this.intake = new Intake(goal);
  }

  /** Returns how many rows it has taken. */
  feed(rows: Rows): i32 {
    const batch = this.intake.batch;
    let taken = 0;
    while (taken < i32(rows.count)) {
      tidy();
      this.intake.load(rows, taken);
      if (batch.rows === 0) break;
      if (rows.costs) this.goal.hasCosts = true;
      const pass = this.pass ? cast<Pass>(this.pass) : this.start(batch);
      const before = pass.rows;
      const stop = pass.feed(batch, rows.ids ? rows.ids + 8 * usize(taken) : 0);
      if (stop === Stop.Invalid) this.intake.explain(rows, taken);
      taken += i32(pass.rows - before);
      if (stop === Stop.Invalid) break;
      if (stop === Stop.Full && pass.holdsUpTo > 0) this.streamHeld(pass);
      else if (stop === Stop.Full) this.renew(pass);
    }
    return taken;
  }

  private start(first: CoreBatch): Pass {
    const goal = this.goal;
    const costs = first.costs;
    this.knownPicks = !goal.hasCosts && !first.caps && goal.cap === 1 ? goal.budget : 0;
    this.pass = new Pass(goal, holdingLimit(goal, costs ? costs[0] : 1), this.knownPicks);
    return cast<Pass>(this.pass);
  }

  private renew(pass: Pass): void {
    if (pass.run.stream.isBufferFull) renewIncumbent(pass);
    if (pass.run.stream.pool.isFull) renewPool(pass);
  }

  /** Sends the rows that were held through a ladder, as if they came now. */
  private streamHeld(holder: Pass): void {
    const pass = new Pass(this.goal, 0, this.knownPicks);
    const id = memory.data(8, 8);
    this.waiting = holder.held.reverse();
    this.pass = pass;
    while (this.waiting.length > 0) {
      tidy();
      const held = this.waiting.pop();
      const batch = new CoreBatch();
      const costs = doubles(1);
      costs[0] = held.item.cost;
      batch.rows = 1;
      batch.numbers = held.item.data;
      batch.cap = held.cap;
      batch.costs = this.goal.hasCosts ? costs : null;
      store<u64>(id, held.id);
      if (pass.feed(batch, id) === Stop.Full) this.renew(pass);
    }
  }

  /** It changes nothing that later rows will meet. */
  solve(): Result {
    const pass = this.pass;
    const attempt = new Attempt(pass ? pass : new Pass(this.goal, 0, 0));
    this.attempt = attempt;
    solve(attempt);
    const bound = attempt.candidates.size > 0 || !attempt.pass.isWhole ? prove(attempt) : 0;
    const result = this.report(attempt.candidates, finish(attempt.candidates, attempt.best), bound);
    attempt.candidates.close();
    this.attempt = null;
    return result;
  }

  private report(candidates: Candidates, entries: Built, bound: f64): Result {
    const steps = entries.steps;
    const bytes = new ArrayBuffer(RESULT_BYTES + offsetof<Picked>() * steps.length);
    const result = changetype<Result>(bytes);
    let lost: f64 = 0;
    this.result = bytes;
    result.value = entries.value;
    // Rounding must not put the bound below what was reached.
    result.bound = Math.max(bound, entries.value);
    result.pickCount = steps.length;
    result.picks = changetype<usize>(bytes) + RESULT_BYTES;
    result.note = hasLostDigits(candidates, entries) ? changetype<usize>(LOST_DIGITS) : 0;
    for (let at = 0; at < steps.length; at++) {
      const picked = changetype<Picked>(result.picks + offsetof<Picked>() * at);
      const cost = steps[at].count * candidates.costOf(steps[at].place);
      picked.id = candidates.held[steps[at].place].id;
      picked.units = steps[at].count;
      picked.gain = steps[at].gain;
      lost += lostInSum(result.spent, cost);
      result.spent += cost;
    }
    result.spent = Math.min(result.spent + lost, this.goal.budget);
    return result;
  }
}
