import type { Settings } from '../problem/settings.js';
import type { Result } from '../types.js';
import type { Work } from '../work.js';
import type { Control } from './result.js';
import type { View } from './view.js';

/** Gives the result of a view, and solves it only if it differs from the last one that was solved in that way. */
export class Results<T> {
  private readonly known = new Map<string, { marks: unknown[]; result: Result<T>; queries: number }>();

  *of(view: View<T>, settings: Settings<T>, control: Control): Work<Result<T>> {
    const { marks } = view;
    // A service may poll quickly, and ask for a careful result now and then.
    const way = `${settings.effort > 0} ${control.partial === true}`;
    marks.push(settings.effort);
    let last = this.known.get(way);
    const isSame = last?.marks.length === marks.length && last.marks.every((mark, place) => mark === marks[place]);
    if (!last || !isSame) {
      last = { marks, result: yield* view.solve(settings, control), queries: view.stats.queries };
      if (!control.isStopped) this.known.set(way, last);
    }
    return copyFor(view, last.result, last.queries);
  }
}

/** The caller may change what it gets. `queries` is how many the run had asked for when it was solved. */
function copyFor<T>(view: View<T>, result: Result<T>, queries: number): Result<T> {
  const { allocation, facts, notes, frontier, stats } = result;
  return {
    ...result,
    allocation: allocation.map((entry) => ({ ...entry, item: view.itemAt(entry.index) })),
    facts: { ...facts },
    notes: notes.map((note) => ({ ...note })),
    ...(frontier && { frontier: frontier.map((one) => copyFor(view, one, queries)) }),
    stats: { ...view.stats, queries: view.stats.queries + (stats.queries - queries) },
  };
}
