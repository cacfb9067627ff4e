// Hands assembly/tuning.ts to asc, which has no object literals, so that the library and assembly/embed share its constants.
import { transformSync } from 'esbuild';

function declarationOf([name, value]) {
  if (typeof value === 'number') return `export const ${name}: f64 = ${value};`;
  if (typeof value !== 'object' || Array.isArray(value)) return '';
  return `export namespace ${name} {\n${Object.entries(value).map(declarationOf).join('\n')}\n}`;
}

/** Each object becomes a namespace, so `POOL.items.builtIn` reads the same on both sides. */
export function tuningAsNamespaces(source) {
  const { code } = transformSync(source, { loader: 'ts', format: 'iife', globalName: 'tuning' });
  return Object.entries(new Function(`${code}; return tuning;`)())
    .map(declarationOf)
    .join('\n');
}
