import type { OpenWorkshop } from '../engine.js';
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
    ask: (request, input) => guarded(() => core.numbersOf(exports.askWorkshop(workshop, request, core.listOf(input)))),
    close(): void {
      if (!core.hasTrapped) exports.closeWorkshop(workshop);
    },
  };
}
