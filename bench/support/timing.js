import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Bench } from 'tinybench';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The median seconds of each task. The tasks take turns, so that a slow spell of the machine hits them alike. */
export function secondsOf(tasks, rounds = 5) {
  const samples = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({ iterations: 1, time: 0, warmup: false, throws: true });
    for (const [place, task] of tasks.entries()) bench.add(`${place}`, task, { async: false });
    for (const [place, { result }] of bench.runSync().entries()) samples[place].push(result.latency.p50 / 1000);
  }
  return samples.map((seconds) => seconds.sort((first, second) => first - second)[rounds >> 1]);
}

export const rounded = (number, digits = 2) => Number(number.toFixed(digits));
export const percent = (value, goal) => rounded((100 * value) / goal);

/** Runs Node in the project's folder, and returns what it printed. */
export const node = (...words) => execFileSync(process.execPath, words, { cwd: ROOT, encoding: 'utf8' });
export const allot = (...words) => node('dist/cli.js', ...words);

/** Calls a module's export in a new process, and returns its outcome. */
export function inNewProcess(url, name, ...values) {
  const call = `(await import(${JSON.stringify(url)})).${name}(...${JSON.stringify(values)})`;
  return JSON.parse(node('--input-type=module', '--eval', `console.log(JSON.stringify(${call}))`));
}
