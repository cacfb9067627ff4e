// Where duals would cost too much, a row must gain enough on top of greedy's allocation among the rows so far. The
// library's side is src/stream/incumbent.ts.

import { BUDGET } from '../model/constraints.ts';
import { slackOf } from '../model/money.ts';
import { Pick } from '../model/store.ts';
import { Counter } from '../stream/plan.ts';
import { Role } from '../stream/run.ts';
import { INCUMBENT } from '../tuning.ts';
import { Candidates, fold, Held, IN_STREAM } from './candidates.ts';
import { Pass } from './pass.ts';

function rateOf(pick: Pick): f64 {
  return pick.gain / pick.count / pick.item.cost;
}

/** The lowest rate among the picks, but for those that make up the last `ignored` of the spend. */
function lowestRate(picks: Pick[], ignored: f64): f64 {
  const rising = picks.slice().sort((one, other) => i32(Math.sign(rateOf(one) - rateOf(other))));
  let spent: f64 = 0;
  for (let at = 0; at < rising.length; at++) {
    spent += rising[at].count * rising[at].item.cost;
    if (spent > ignored) return rateOf(rising[at]);
  }
  return rateOf(rising[0]);
}

/** The share by which less than the lowest rate is asked for. It shrinks while many rows pass, and grows while few do. */
function nextLeniency(pass: Pass, passed: Pick[]): f64 {
  const passing = passed.length / (pass.rows - passed[0].item.index);
  const easing = Math.min(INCUMBENT.mostEasing, Math.sqrt(INCUMBENT.admissions / pass.rows / passing));
  const before = isNaN(pass.leniency) ? INCUMBENT.mostLeniency : pass.leniency;
  return Math.max(INCUMBENT.leastLeniency, Math.min(INCUMBENT.mostLeniency, before * easing));
}

export function renewIncumbent(pass: Pass): void {
  const run = pass.run;
  const goal = pass.goal;
  const picks = run.stream.incumbent.picks.concat(run.stream.buffer.picks);
  const held: Held[] = [];
  picks.sort((one, other) => i32(Math.sign(one.item.index - other.item.index)));
  for (let at = 0; at < picks.length; at++)
    if (at === 0 || picks[at].item !== picks[at - 1].item) held.push(pass.heldOf(picks[at].item));
  const candidates = new Candidates(run, goal, held, IN_STREAM);
  const problem = candidates.problem;
  const built = candidates.build([]);

  const leniency = nextLeniency(pass, run.stream.buffer.picks);
  const share = leniency > INCUMBENT.leastLeniency ? 1 - leniency : 1;
  const ignored = goal.hasCosts ? INCUMBENT.smallChange * goal.budget : 0;
  pass.room = problem.solution.roomFor(BUDGET) + slackOf(goal.budget);
  pass.leastRate = built.steps.length > 0 ? share * lowestRate(problem.allocation.picks, ignored) : f64.MAX_VALUE;
  pass.leniency = pass.room < pass.dearest ? leniency : NaN;

  run.install(Role.Incumbent, problem.allocation);
  if (built.value > run.stream.best.value) run.install(Role.Best, problem.allocation);
  problem.restart();
  run.install(Role.Buffer, problem.allocation);
  run.stream.counters[Counter.Threshold] = pass.thresholdOf(1);
  pass.sizeBuffer(fold(built.steps).length);
  run.settle();
  candidates.close();
}
