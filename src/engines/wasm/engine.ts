export { TsEngine as WasmEngine } from '../ts/engine.js';
