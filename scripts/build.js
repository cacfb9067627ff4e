// assembly/ → the .wasm files, of which one is embedded in the bundles under dist/, with their types.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { embeddingOf } from './embed.js';
import { privateMembers, wordsIn } from './members.js';
import { minify } from './minify.js';
import { writeNotices } from './notices.js';
import { bundlePage } from './page.js';

const require = createRequire(import.meta.url);
/** Keeps the names of functions, in the core and in the entry. */
const isForProfiles = process.argv.includes('--profile');
const BANNER = '/*! allot (MIT). Bundled packages and their licences: see NOTICES.txt in this package. */';

function runTool(name, command, ...flags) {
  const manifest = require.resolve(`${name}/package.json`);
  const program = join(dirname(manifest), require(manifest).bin[command]);
  return execFileSync(process.execPath, [program, ...flags], { stdio: ['ignore', 'pipe', 2], encoding: 'utf8' });
}

/** In a process of its own, so that two can run side by side. */
async function compile(entry, out) {
  const compiler = fork('scripts/compile.js', [entry, out, isForProfiles ? 'profile' : 'release']);
  const [status] = await once(compiler, 'exit');
  if (status !== 0) throw new Error(`${entry} could not be compiled`);
}

async function embedCore() {
  await compile('assembly/index.ts', 'build/allot.wasm');
  writeFileSync('src/engine/binary.generated.ts', embeddingOf(readFileSync('build/allot.wasm')));
}

/** The file that hosts load has the driver of assembly/embed too, which the entries do without. */
async function buildForHosts() {
  await compile('assembly/embed/index.ts', 'dist/allot.wasm');
  cpSync('assembly/embed/allot.h', 'dist/allot.h');
}

/** Leaves imports of the two public entries as imports, so that each is loaded once. */
const shareEntries = {
  name: 'share-entries',
  setup({ onResolve }) {
    const bundles = { [resolve('src/index.js')]: './index.js', [resolve('src/io/index.js')]: './io.js' };
    onResolve({ filter: /index\.js$/ }, ({ path, resolveDir }) => {
      const bundle = bundles[resolve(resolveDir, path)];
      return bundle && { path: bundle, external: true };
    });
  },
};

/** workerd compiles no bytes at run time, so its bundle imports the .wasm file. */
const importWasmFile = {
  name: 'import-wasm-file',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/compile\.js$/ }, () => ({ path: resolve('src/engine/compile.workerd.ts') }));
    onResolve({ filter: /allot\.wasm$/ }, () => ({ path: '../allot.wasm', external: true }));
  },
};

const PACKAGES = 'src/io/formats/packages';

/** The libraries that decode binary formats stay out of io.js, which imports each when its format is first met. */
const leavePackages = {
  name: 'leave-packages',
  setup({ onResolve }) {
    onResolve({ filter: /\/packages\/\w+\.js$/ }, ({ path }) => ({
      path: `./formats/${basename(path)}`,
      external: true,
    }));
  },
};

/** `declarations` are the files that declare the public types and the runtimes' own. */
async function bundle(declarations) {
  const common = {
    bundle: true,
    format: 'esm',
    target: 'es2022',
    plugins: [shareEntries, leavePackages],
    logLevel: 'warning',
  };
  const packages = readdirSync(PACKAGES).flatMap((file) => /^(\w+)\.ts$/.exec(file)?.[1] ?? []);
  const library = {
    ...common,
    entryPoints: [
      { in: 'src/index.ts', out: 'index' },
      { in: 'src/io/index.ts', out: 'io' },
      ...packages.map((name) => ({ in: `${PACKAGES}/${name}.ts`, out: `formats/${name}` })),
    ],
    platform: 'browser',
    banner: { js: BANNER },
    metafile: true,
  };
  const [{ metafile }] = await Promise.all([
    build({ ...library, outdir: 'dist' }),
    build({ ...library, outdir: 'dist/cjs', format: 'cjs', supported: { 'dynamic-import': false } }),
    build({ ...library, outdir: 'dist/workerd', plugins: [...common.plugins, importWasmFile] }),
    build({
      ...common,
      entryPoints: { cli: 'src/cli/main.ts', thread: 'src/cli/parallel/thread.ts' },
      outdir: 'dist',
      platform: 'node',
      packages: 'external',
    }),
  ]);
  writeNotices([...Object.keys(metafile.inputs), ...(await bundlePage())]);
  if (!isForProfiles) minifyEntries(metafile.outputs['dist/index.js'].exports, declarations);
}

/** All get the same short names, since a program may hand an objective from one entry to another. */
function minifyEntries(publicNames, declarations) {
  const read = (path) => readFileSync(path, 'utf8');
  const core = new WebAssembly.Module(readFileSync('build/allot.wasm'));
  const members = privateMembers(read('dist/index.js'), [
    ...wordsIn([...declarations, 'src/snapshot/versions.ts', 'src/matrix.ts'].map(read)),
    ...WebAssembly.Module.exports(core).map(({ name }) => name),
  ]);
  const mangleProps = { include: new RegExp(`^(${members.join('|')})$`) };
  for (const entry of ['dist/index.js', 'dist/cjs/index.js', 'dist/workerd/index.js']) {
    const { code, cache } = minify(read(entry), publicNames, mangleProps);
    mangleProps.cache = cache;
    writeFileSync(entry, `${BANNER}\n${code}\n`);
  }
}

/**
 * Ships the declarations that the public entries reach. The others refer to assembly/, which is not shipped.
 * Returns the paths of those and of the runtimes' declarations.
 */
function emitTypes() {
  const emitted = resolve('build/types/src');
  rmSync('build/types', { recursive: true, force: true });
  runTool('typescript', 'tsc', '--emitDeclarationOnly', '--noCheck', '--outDir', 'build/types');
  const entries = ['index.d.ts', 'io/index.d.ts'].map((entry) => join(emitted, entry));
  const flags = ['--ignoreConfig', '--listFilesOnly', '--module', 'nodenext'];
  const listed = runTool('typescript', 'tsc', ...flags, ...entries)
    .trim()
    .split(/\r?\n/);
  const reached = listed.map((path) => relative(emitted, path)).filter((path) => !path.startsWith('..'));
  mkdirSync('dist', { recursive: true });
  for (const path of readdirSync('dist', { recursive: true })) if (path.endsWith('.d.ts')) rmSync(join('dist', path));
  for (const path of reached) {
    for (const folder of ['dist', 'dist/cjs']) cpSync(join(emitted, path), join(folder, path));
  }
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  return listed;
}

await Promise.all([embedCore().then(emitTypes).then(bundle), buildForHosts()]);
writeFileSync('build/complete', '');
