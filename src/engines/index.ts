import { AllotError } from '../errors.js';
import type { Backend } from './engine.js';
import { TsEngine } from './ts/engine.js';
import { whyUnavailable } from './wasm/core.js';
import { WasmEngine } from './wasm/engine.js';

const ts: Backend = { name: 'ts', start: (setup) => new TsEngine(setup) };
const wasm: Backend = { name: 'wasm', start: (setup) => new WasmEngine(setup) };

export function chooseBackend(choice: 'auto' | 'wasm' | 'ts'): Backend {
  if (choice === 'ts') return ts;
  const cause = whyUnavailable();
  if (!cause) return wasm;
  if (choice === 'auto') return ts;
  const message = `WebAssembly cannot start here (${cause.message}); engine 'auto' or 'ts' runs without it`;
  throw new AllotError('engine', message, { option: 'engine', cause });
}
