// Each `js` block in the docs is a whole program, and what it prints must be what its comments say.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import * as allot from 'allot';
import { afterAll, expect, it } from 'vitest';
import { fed, PUSHED } from '../support/expectations.js';
import { itemsFor, OBJECTIVES } from '../support/objectives.js';
import { textOf } from '../support/samples.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
/** Their examples need a browser or another host. */
const ELSEWHERE = ['docs/runtimes.md', 'docs/hosts.md'];
const pages = [...readdirSync(root), ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter(
  (path) => /^(README|docs\/.*)\.md$/.test(path) && !ELSEWHERE.includes(path),
);

const examples = pages.flatMap((page) => {
  const text = textOf(page);
  return Array.from(text.matchAll(/^ *```(?:js|javascript)\r?\n(.*?)^ *```/gms), ({ 1: code, index }) => ({
    place: `${page}:${text.slice(0, index).split('\n').length}`,
    code,
  }));
});

/** The comment at the end of a `console.log` line, and the comments right below it or below its closing brackets. */
function statedOutput(code) {
  const stated = [];
  let followsLog = false;
  for (const line of code.split(/\r?\n/)) {
    const [, statement, comment] = /^(.*?)(?:(?:^|\s)\/\/(.*))?$/.exec(line);
    followsLog = statement.includes('console.log(') || (followsLog && line.trim() !== '' && !/\w/.test(statement));
    if (followsLog && comment) stated.push(comment);
  }
  return stated.join(' ');
}

const folded = (text) => text.trim().replace(/\s+/g, ' ');
/** An ellipsis stands for further digits. */
const patternOf = (stated) =>
  new RegExp(
    `^${folded(stated)
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll('…', '\\d*')}$`,
  );

// A user's project: the built package under its name, the sample data, and room for the files that examples write.
const project = mkdtempSync(join(tmpdir(), 'allot-docs-'));
mkdirSync(join(project, 'node_modules'));
symlinkSync(root, join(project, 'node_modules/allot'), 'junction');
symlinkSync(join(root, 'examples'), join(project, 'examples'), 'junction');
afterAll(() => rmSync(project, { recursive: true }));

it.each(examples)('the example at $place prints what it says', async ({ code }) => {
  const program = /\brequire\(/.test(code) ? 'example.cjs' : 'example.mjs';
  writeFileSync(join(project, program), code);
  const env = { ...process.env, FORCE_COLOR: '0' };
  const { stdout } = await promisify(execFile)(process.execPath, [program], { cwd: project, env });
  expect(folded(stdout)).toMatch(patternOf(statedOutput(code)));
});

const missingFrom = (page, names) => [...new Set(names)].filter((name) => !textOf(page).includes(`\`${name}\``));

it('the reference names every export, and every field of a result and of progress', () => {
  const maximizer = fed([[1]], { objective: allot.features(), budget: 1 });
  const { stats, ...result } = maximizer.result();
  const names = [
    ...[allot, result, maximizer.progress()].flatMap(Object.keys),
    ...Object.keys(stats).map((name) => `stats.${name}`),
    ...Object.keys(maximizer).map((name) => `${name}(${{ push: 'item', pushAll: 'items' }[name] ?? ''})`),
  ];
  expect(missingFrom('docs/library.md', names)).toEqual([]);
});

it('each objective has an example', () => {
  for (const { objective } of OBJECTIVES) {
    expect(examples.map(({ code }) => code).join()).toContain(`${objective.name}(`);
  }
});

it("the docs name a snapshot's outer fields, and the types that they point to name the inner ones", () => {
  const snapshots = OBJECTIVES.map((one, at) => {
    const options = { objective: one.objective, budget: 2, algorithm: PUSHED[at % PUSHED.length] };
    return JSON.parse(fed(itemsFor(one, 3, 1), options).snapshot());
  });
  const path = 'src/snapshot/versions.ts';
  expect(missingFrom('docs/snapshots.md', [path, ...snapshots.flatMap(Object.keys)])).toEqual([]);
  const inner = snapshots.flatMap(({ state }) => [state, state.run, state.run.counters].flatMap(Object.keys));
  const types = textOf(path);
  expect(inner.filter((name) => !new RegExp(`\\b${name}\\??:|'${name}'`).test(types))).toEqual([]);
});
