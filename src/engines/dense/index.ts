// Work on many vectors at once. Objectives call it for their oracles: the one place where they import from an engine.
import { coreForNewRun } from '../wasm/core.js';
import { plainWorkspace } from './plain.js';
import { WasmWorkspace } from './wasm.js';
import type { Workspace } from './workspace.js';

/** Dispose of it when done. Where WebAssembly cannot start, the plain loops give the same results. */
export function openWorkspace(engine: 'wasm' | 'ts'): Workspace {
  const core = engine === 'wasm' && coreForNewRun();
  return !core || core instanceof Error ? plainWorkspace : new WasmWorkspace(core);
}
