// Fails on an import that goes against the table of layers. Biome's noImportCycles finds the circles within a layer.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { nodesOf, parse } from './syntax.js';

const within = (folder, ...names) => names.map((name) => `${folder}/${name}`);

/**
 * Each part is a list of layers, and imports only from the parts above it. A layer imports only from itself and the
 * layers before it. A layer is a file or folder, or a list of them; a file belongs to the longest that matches.
 * A part with `doors` is imported only through those, and a part with `sees` imports only those from other parts.
 */
const PARTS = [
  {
    layers: [
      within('assembly', 'vec', 'portable.d.ts'),
      ...within('assembly', 'model', 'bound', 'objectives', 'search', 'stream', 'exports'),
      'assembly',
      'assembly/embed',
    ],
  },
  {
    layers: [
      'src',
      ...within('src', 'engine', 'objectives', 'types.ts', 'problem', 'solve', 'stream', 'window', 'snapshot', 'api'),
      'src/index.ts',
    ],
    doors: ['src/index.ts', 'src/matrix.ts', 'src/problem/amounts.ts'],
  },
  {
    layers: [
      within('src/io', 'findings.ts', 'wording.ts', 'errors.ts', 'faults.ts', 'limits.ts', 'numbers.ts'),
      within('src/io', 'parts.ts', 'types.ts', 'understood.ts'),
      ...within('src/io', 'sources', 'rows', 'formats', 'read.ts', 'shapes', 'sheets', 'writers'),
      'src/io',
    ],
  },
  { layers: ['src/cluster'], sees: [] },
  {
    layers: [
      ...within('src/cli', 'terminal', 'input', 'destinations.ts', 'flags', 'job', 'stored', 'side', 'output'),
      ...within('src/cli', 'parallel', 'commands'),
      'src/cli',
    ],
  },
  // The page imports "allot" and "allot/io", and so only what the package exports.
  { layers: within('src/page', 'model', 'worker', 'view'), sees: [] },
];
const ROOTS = ['assembly', 'src'];

const PLACES = PARTS.flatMap((part) => part.layers.map((layer) => ({ part, layer })))
  .flatMap(({ part, layer }, rank) => [layer].flat().map((path) => ({ part, rank, path })))
  .sort((first, second) => second.path.length - first.path.length);

const placeOf = (file) => PLACES.find(({ path }) => file === path || file.startsWith(`${path}/`));

function importsOf(file) {
  const named = nodesOf(parse(file, readFileSync(file, 'utf8'))).map(({ source }) => source?.value);
  const relative = named.filter((path) => typeof path === 'string' && path.startsWith('.'));
  return relative.map((path) => `${posix.join(posix.dirname(file), path).replace(/\.[jt]s$/, '')}.ts`);
}

function faultOf(file, imported) {
  const [from, to] = [file, imported].map(placeOf);
  if (!from || !to) return `${from ? imported : file} is in no layer`;
  if (to.rank > from.rank) return `${from.path} comes before ${to.path}`;
  if (from.part === to.part) return undefined;
  const allowed = [from.part.sees, to.part.doors].find((files) => files && !files.includes(imported));
  return allowed && `it may use only ${allowed.join(', ') || 'its own part'}`;
}

const faults = ROOTS.flatMap((root) => readdirSync(root, { recursive: true }).map((name) => `${root}/${name}`))
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /(?<!\.generated)\.ts$/.test(file))
  .flatMap((file) => importsOf(file).map((imported) => [file, imported, faultOf(file, imported)]))
  .filter(([, , fault]) => fault);
for (const [file, imported, fault] of faults) console.error(`${file} imports ${imported}, but ${fault}`);
process.exitCode = faults.length > 0 ? 1 : 0;
