// node scripts/compile.js ENTRY OUT TARGET: assembly/ → a .wasm file, with the options of asconfig.json.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import OutOfLine from './out-of-line.js';
import { tuningAsNamespaces } from './tuning.js';

/** The one module that the two engines do not share. */
const TWIN = /vec[\\/]vector\.ts$/;
const TUNING = /assembly[\\/]tuning\.ts$/;

function readFile(name, folder) {
  const path = join(folder, name.replace(TWIN, 'vec/vector.wasm.ts'));
  if (!existsSync(path)) return null;
  const text = readFileSync(path, 'utf8');
  // asc adds the extension by itself.
  return TUNING.test(name) ? tuningAsNamespaces(text) : text.replace(/( from '[^']+)\.ts'/g, "$1'");
}

// The collector knows how large its heap is, but does not tell. The core collects by that size.
asc.libraryFiles['rt/tcms'] += '\nexport function heapBytes(): usize { return total; }\n';
const [entry, out, target] = process.argv.slice(2);
const options = { readFile, transforms: [OutOfLine], stderr: process.stderr };
const { error } = await asc.main([entry, '--outFile', out, '--target', target], options);
if (error) process.exitCode = 1;
