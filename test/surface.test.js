// Fails when something that a release made public goes missing. Each release has its list in surface/.
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allot, COMMAND, folder, launch, solved, write } from './cli/command.js';

const require = createRequire(import.meta.url);
const ROOT = dirname(dirname(COMMAND));
const INPUT = 'id,x,y\na,4,0\nb,0,1\n';
const split = (names = '') => names.split(/\s+/).filter(Boolean);
const missing = (names, found) => split(names).filter((name) => !found.includes(name));

const files = readdirSync(join(ROOT, 'test/surface'));
const releases = await Promise.all(
  files.map(async (file) => (await import(`./surface/${file.slice(0, -3)}.js`)).default),
);
const allOf = (part) => releases.flatMap((release) => Object.entries(release[part] ?? {}));
const namesOf = (part, key) => releases.map((release) => release[part]?.[key] ?? '').join(' ');

// As if a user's project had installed the package.
mkdirSync(join(folder, 'node_modules'));
symlinkSync(ROOT, join(folder, 'node_modules/allot'), 'junction');

async function expectToCompile(more) {
  const manifest = require.resolve('typescript/package.json');
  const compiler = join(dirname(manifest), require(manifest).bin.tsc);
  const flags = split(`--noEmit --strict --module nodenext ${more}`);
  expect(await launch(process.execPath, [compiler, ...flags]).ended).toMatchObject({ stdout: '', status: 0 });
}

test('the package has its entries', () => {
  const { exports, bin } = require('../package.json');
  for (const { entries } of releases) expect(missing(entries, Object.keys(exports))).toEqual([]);
  expect(join(ROOT, bin.allot)).toBe(COMMAND);
});

test.each(['allot', 'allot/io'])('%s has its exports, imported and required', async (entry) => {
  const imported = await import(join(ROOT, entry === 'allot' ? 'dist/index.js' : 'dist/io.js'));
  for (const module of [imported, require(entry)]) {
    expect(missing(namesOf('exports', entry), Object.keys(module))).toEqual([]);
  }
});

test('the types have their options, fields and words', async () => {
  const demands = (part, allowed) =>
    allOf(part).flatMap(([entry, types]) =>
      Object.entries(types).map(([type, names]) => {
        return `${JSON.stringify(split(names))} satisfies ${allowed}<import('${entry}').${type}>[];`;
      }),
    );
  const helpers = ['type Field<T> = T extends unknown ? keyof T : never;', 'type Word<T> = T;'];
  write('surface.mts', [...helpers, ...demands('types', 'Field'), ...demands('words', 'Word')].join('\n'));
  await expectToCompile('--skipLibCheck surface.mts');
});

test('the types compile for a strict consumer that checks its libraries', async () => {
  const program = `
    import { custom, type CustomOptions, maximize } from 'allot';
    export * as io from 'allot/io';
    interface Box { size: number }
    const objective = custom<Box>({
      init: () => ({ total: 0 }),
      gain: (state, box, count) => Math.min(count * box.size, 9 - state.total),
      add: (state, box, count) => { state.total += count * box.size; },
    });
    export const size: number | undefined = maximize([{ size: 2 }], { objective, budget: 1 }).allocation[0]?.item.size;
    export type Callbacks = CustomOptions<Box>;
    // @ts-expect-error: these items are no boxes
    maximize(['text'], { objective, budget: 1 });
    // @ts-expect-error: with no type argument the state is inferred, and has no such field
    custom({ init: () => ({ total: 0 }), gain: (state, box: Box) => state.sum + box.size, add() {} });`;
  for (const name of ['strict.mts', 'strict.cts']) write(name, program);
  await expectToCompile('--exactOptionalPropertyTypes --noUncheckedIndexedAccess strict.mts strict.cts');
});

test('no shipped declaration refers to a file that is not shipped', () => {
  const shipped = readdirSync(join(ROOT, 'dist'), { recursive: true }).map((path) => join(ROOT, 'dist', path));
  const referred = shipped
    .filter((path) => path.endsWith('.d.ts'))
    .flatMap((path) =>
      Array.from(readFileSync(path, 'utf8').matchAll(/["'](\.[^"']*)\.[jt]s["']/g), ([, stem]) =>
        join(dirname(path), `${stem}.d.ts`),
      ),
    );
  expect(referred.length).toBeGreaterThan(0);
  expect(referred.filter((path) => !shipped.includes(path))).toEqual([]);
});

describe('the command', () => {
  test.each([...new Set(allOf('flags').map(([name]) => name))])('%s has its flags, with their values', async (name) => {
    const flags = namesOf('flags', name);
    // A release's values are those of its own subcommands. A later one may give a flag of the same name other values.
    const values = releases
      .flatMap((release) => (name in release.flags ? Object.entries(release.flagValues ?? {}) : []))
      .filter(([flag]) => split(flags).includes(flag))
      .flatMap(([flag, words]) => split(words).map((word) => `${flag} ${word}`));
    // A value is checked as it is met, before --help has its turn.
    const { status, stdout, stderr } = await allot(`${name} ${values.join(' ')} --help`);
    expect(status, stderr).toBe(0);
    const listed = stdout.match(/^ +(-\w, )?--[\w-]+/gm).join(' ');
    // Curves have always refused --start, and still say why.
    expect(missing(flags, listed.split(/[ ,]+/))).toEqual(name === 'curves' ? ['--start'] : []);
  });

  test.each(allOf('json'))('%s has its fields in JSON', async (flags, fields) => {
    const result = await solved(`features ${flags}`, { input: INPUT });
    for (const path of split(fields)) expect(result).toHaveProperty(path);
  });

  test.each(allOf('csv'))('%s has its columns in CSV, and no others', async (flags, header) => {
    const { stdout } = await allot(`features ${flags} --format csv`, { input: INPUT });
    expect(stdout.split('\n')[0]).toBe(header);
  });
});

test('the WebAssembly file has its exports, and asks a host for nothing new', () => {
  const core = new WebAssembly.Module(readFileSync(require.resolve('allot/allot.wasm')));
  const exported = WebAssembly.Module.exports(core).map(({ name }) => name);
  const imported = WebAssembly.Module.imports(core).map(({ module, name }) => `${module}.${name}`);
  expect(missing(namesOf('wasm', 'exports'), exported)).toEqual([]);
  expect(missing(imported.join(' '), split(releases[0].wasm.imports))).toEqual([]);
});
