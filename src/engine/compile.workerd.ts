// Takes the place of compile.ts in the bundle for workerd, which compiles no bytes at run time.
// @ts-expect-error workerd gives a .wasm import as a compiled module; the build points this at dist/.
import compiled from './allot.wasm';

export function compile(): WebAssembly.Module {
  return compiled;
}
