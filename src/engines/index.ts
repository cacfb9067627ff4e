import { AllotError } from '../errors.js';
import type { Backend } from './engine.js';
import { TsEngine } from './ts/engine.js';
import { coreForNewRun } from './wasm/core.js';
import { WasmEngine } from './wasm/engine.js';

const ts: Backend = { name: 'ts', start: (setup) => new TsEngine(setup) };

export function chooseBackend(choice: 'auto' | 'wasm' | 'ts'): Backend {
  if (choice === 'ts') return ts;
  const core = coreForNewRun();
  if (!(core instanceof Error)) return { name: 'wasm', start: (setup) => new WasmEngine(core, setup) };
  if (choice === 'auto') return ts;
  const problem = `WebAssembly cannot start here (${core.message})`;
  const message = `${problem}; engine 'auto' or 'ts' runs without it`;
  throw new AllotError('engine', message, { option: 'engine', problem, cause: core });
}
