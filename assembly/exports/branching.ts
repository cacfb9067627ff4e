// What the library calls for branch and bound. None of it is part of the stable ABI.
import { Branching } from '../search/branching.ts';
import { Census } from '../search/census.ts';
import { SolveContext } from '../search/context.ts';
import { cast, Doubles } from '../vec/vector.ts';

/** Whether there are at most so many on top of the solution. It leaves that at odds with its steps. */
export function hasFewAllocations(context: SolveContext, most: f64): bool {
  return new Census(context.problem.solution, most).areFew();
}

/** With `usesDuals`, the dual solver has a finite bound for this budget. It leaves the solution at odds with its steps. */
export function startBranching(context: SolveContext, ceiling: i32, gainSteps: f64, usesDuals: bool): void {
  const branching = new Branching(context.problem, context.meter, ceiling, gainSteps);
  const solver = context.dualSolver;
  const relaxation = context.relaxation;
  if (usesDuals && solver && relaxation)
    branching.useDuals(solver.worths, solver.rest, solver.bound, solver.startValue, relaxation.isIntegral);
  context.branching = branching;
}

export function openTree(context: SolveContext, tree: i32): void {
  cast<Branching>(context.branching).open(tree);
}

/** Returns the work that it did, which is 0 once the tree has been searched out. */
export function searchTree(context: SolveContext, work: f64): f64 {
  const branching = cast<Branching>(context.branching);
  const before = context.meter.work;
  while (!branching.isDone && context.meter.work < before + work && !context.problem.store.host.failed)
    branching.step();
  return context.meter.work - before;
}

export function branchedNet(context: SolveContext): f64 {
  return cast<Branching>(context.branching).bestNet;
}

export function branchedCounts(context: SolveContext): Doubles {
  return cast<Branching>(context.branching).best;
}
