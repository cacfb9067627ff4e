import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const toolFolder = join(root, 'test/runtimes/node_modules/.bin');

// `npm run` passes its own settings down, and they would steer the installs under test into this checkout.
const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/.test(name));
const quiet = { NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', npm_config_update_notifier: 'false' };

/** Runs a program to its end. One that is missing is an error, never a reason to skip. */
export function attempt(program, flags, cwd = root, extraEnv = {}) {
  const env = { ...Object.fromEntries(inherited), ...quiet, ...extraEnv };
  const outcome = spawnSync(program, flags, { cwd, env, encoding: 'utf8', timeout: 280_000 });
  if (outcome.error) throw new Error(`${program} could not be run: ${outcome.error.message}`);
  return outcome;
}

/** The standard output of a program that must succeed. */
export function run(program, flags, cwd, extraEnv) {
  const { status, signal, stdout, stderr } = attempt(program, flags, cwd, extraEnv);
  if (status !== 0) throw new Error(`${program} ${flags.join(' ')} ended with ${status ?? signal}\n${stdout}${stderr}`);
  return stdout;
}

/** A program of test/runtimes/package.json. */
export const tool = (name) => join(toolFolder, name);

export function findOnPath(...names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}
