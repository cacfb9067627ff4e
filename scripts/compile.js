// assembly/ → build/allot.wasm, with the options of asconfig.json.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import OutOfLine from './out-of-line.js';
import { tuningAsNamespaces } from './tuning.js';

/** The one module that the two engines do not share. */
const TWIN = /vec[\\/]vector\.ts$/;
const TUNING = /src[\\/]tuning\.ts$/;

export async function compileCore(target) {
  // The collector knows how large its heap is, but does not tell. The core collects by that size.
  asc.libraryFiles['rt/tcms'] += '\nexport function heapBytes(): usize { return total; }\n';
  const readFile = (name, folder) => {
    try {
      const text = readFileSync(join(folder, name.replace(TWIN, 'vec/vector.wasm.ts')), 'utf8');
      if (TUNING.test(name)) return tuningAsNamespaces(text);
      // asc adds the extension by itself.
      return text.replace(/( from '[^']+)\.ts'/g, "$1'");
    } catch {
      return null;
    }
  };
  const { error } = await asc.main(['--target', target], { readFile, transforms: [OutOfLine], stderr: process.stderr });
  if (error) throw error;
}
