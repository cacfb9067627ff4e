import type { OpenWorkshop } from '../engine.js';
import { doubleAt } from './abi.js';
import type { Core } from './core.js';

/** A workshop in the core. Lists are copied in and out. */
export function openWorkshop(core: Core): OpenWorkshop {
  const { exports } = core;
  const guarded = <Outcome>(action: () => Outcome): Outcome => {
    try {
      return action();
    } catch (error) {
      throw core.explainTrap(error);
    }
  };
  const workshop = guarded(exports.openWorkshop);
  return {
    ask: (request, input) =>
      guarded(() => {
        const list = exports.createList(input.length);
        core.memory.doubles.set(input, doubleAt(exports.listNumbers(list)));
        const answer = exports.askWorkshop(workshop, request, list);
        const start = doubleAt(exports.listNumbers(answer));
        return core.memory.doubles.slice(start, start + exports.listLength(answer));
      }),
    close(): void {
      if (!core.hasTrapped) exports.closeWorkshop(workshop);
    },
  };
}
