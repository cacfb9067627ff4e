import { AllotError } from '../errors.js';
import type { Backend, OpenWorkshop } from './engine.js';
import { Workshop } from './portable/workshop.js';
import { TsEngine } from './ts/engine.js';
import { PlainLoops } from './ts/native.js';
import { ceilingsAt } from './wasm/ceilings.js';
import { coreForNewRun } from './wasm/core.js';
import { WasmEngine } from './wasm/engine.js';
import { openWorkshop } from './wasm/workshop.js';

const ts: Backend = {
  name: 'ts',
  start: (setup) => new TsEngine(setup),
  openWorkshop(): OpenWorkshop {
    const workshop = new Workshop(new PlainLoops());
    return {
      ask: (request, input) =>
        workshop.answer(request, input instanceof Float64Array ? input : Float64Array.from(input)).slice(),
      close(): void {},
    };
  },
};

export function chooseBackend(choice: 'auto' | 'wasm' | 'ts'): Backend {
  if (choice === 'ts') return ts;
  const core = coreForNewRun();
  if (!(core instanceof Error))
    return {
      name: 'wasm',
      start: (setup) => new WasmEngine(core, setup),
      openWorkshop: () => openWorkshop(core),
      ceilingsAt: (slopes) => ceilingsAt(core, slopes),
    };
  if (choice === 'auto') return ts;
  const problem = `WebAssembly cannot start here (${core.message})`;
  const message = `${problem}; engine 'auto' or 'ts' runs without it`;
  throw new AllotError('engine', message, { option: 'engine', problem, cause: core });
}
