import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { expectJobs, expectMainJob, MAIN_JOB } from './support/expected.js';
import { installConsumer } from './support/install.js';
import { attempt, root, run, tool } from './support/programs.js';

const consumer = inject('consumer');
const installed = join(consumer, 'node_modules/allot');

function expectSuccess(...command) {
  const { status, stdout, stderr } = attempt(...command);
  expect(status, stdout + stderr).toBe(0);
}

/** A repository of the working tree as it is now, with nothing built. */
function installFromGit() {
  const repository = join(inject('scratch'), 'repository');
  const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'].flatMap((line) => [
    '-c',
    line,
  ]);
  for (const step of ['init', 'add .', 'commit -m copy']) run('git', [...settings, ...step.split(' ')], repository);
  return installConsumer(join(inject('scratch'), 'from-git'), `git+${pathToFileURL(repository)}`);
}

describe('the tarball', () => {
  test('is clean under publint', () => {
    expectSuccess(tool('publint'), ['run', inject('tarball'), '--strict']);
  });

  test('is clean under are-the-types-wrong', () => {
    const untyped = ['--exclude-entrypoints', 'allot.wasm', 'allot.h'];
    expectSuccess(tool('attw'), [inject('tarball'), '--no-definitely-typed', ...untyped]);
  });

  test('holds the build, its licences and what a host needs, and no sources or tests', () => {
    const entries = readdirSync(installed).filter((name) => !['README.md', 'node_modules'].includes(name));
    expect(entries.sort()).toEqual(['CHANGELOG.md', 'LICENSE', 'dist', 'docs', 'examples', 'package.json']);
    expect(readFileSync(join(installed, 'dist/NOTICES.txt'), 'utf8')).toContain('assemblyscript');
  });

  test('exports the .wasm file', () => {
    const path = run('node', ['-p', "require.resolve('allot/allot.wasm')"], consumer).trim();
    expect(WebAssembly.validate(readFileSync(path))).toBe(true);
  });

  test.each([
    ['gcc', 'c', 'c11'],
    ['g++', 'c++', 'c++11'],
  ])('exports a header that %s reads with the promised layouts', (compiler, language, standard) => {
    const folder = dirname(run('node', ['-p', "require.resolve('allot/allot.h')"], consumer));
    const flags = ['-x', language, `-std=${standard}`, '-Wall', '-pedantic', '-Werror', '-fsyntax-only', `-I${folder}`];
    expectSuccess(compiler, [...flags, 'test/runtimes/header.c']);
  });

  test.each(['dist', 'dist/cjs', 'dist/workerd'])('%s imports nothing from Node or another package', async (folder) => {
    const { metafile } = await build({
      entryPoints: ['index.js', 'io.js'].map((name) => join(installed, folder, name)),
      bundle: true,
      external: ['*'],
      metafile: true,
      write: false,
      outdir: 'unused',
    });
    const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
    expect(imports.filter((path) => !path.startsWith('.'))).toEqual([]);
  });

  const compilers = { newest: join(root, 'node_modules/.bin/tsc'), 5: tool('tsc') };
  test.each([
    ['newest', 'nodenext', 'typed.mts'],
    ['newest', 'node16', 'typed.cts'],
    ['newest', 'preserve', 'typed.mts'],
    ['5', 'node16', 'typed.mts'],
    ['5', 'commonjs', 'typed.cts'],
  ])('has types for a strict consumer: TypeScript %s, module %s, %s', (version, module, file) => {
    copyFileSync(join(consumer, 'typed.ts'), join(consumer, file));
    const flags = ['--strict', '--noEmit', '--target', 'es2022', '--module', module, '--skipLibCheck', 'false'];
    expectSuccess(compilers[version], [...flags, file], consumer);
  });
});

describe.each([
  ['npm pack', () => consumer],
  ['a git URL', installFromGit],
])('installed from %s', (_, install) => {
  let folder;
  beforeAll(() => {
    folder = install();
  });

  test.each([[[]], [['--workers', '2']]])('the command runs the main job on WASM, with the flags %j', (flags) => {
    expectMainJob(run(join(folder, 'node_modules/.bin/allot'), [...MAIN_JOB, ...flags], folder), 'wasm');
  });

  test.each(['print.js', 'print.cjs'])('the library runs every job on WASM from %s', (program) => {
    expectJobs(JSON.parse(run('node', [program], folder)), 'wasm');
  });
});
