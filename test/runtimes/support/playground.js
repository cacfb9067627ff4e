// What the tests of the page share.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { root } from './programs.js';

/** From the installed package, as a planner has it. */
export async function startPlayground(...sheet) {
  const server = spawn('node', ['node_modules/allot/dist/cli.js', 'page', ...sheet], {
    cwd: inject('consumer'),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [greeting] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const [address] = /http:\/\/127\.0\.0\.1:\S+/.exec(greeting) ?? [];
  if (!address) throw new Error(`the playground did not start: ${greeting}`);
  return { address, stop: () => server.kill() };
}

/** The page's first sample, read by no code of allot's. */
export function sampleChannels() {
  const [, ...lines] = readFileSync(join(root, 'src/page/samples/channels.csv'), 'utf8').trim().split('\n');
  return lines.map((line) => {
    const [name, ...cells] = line.split(',');
    const [max, half, shape, price, min, cap] = cells.map(Number);
    return { name, max, half, shape, price, min, cap: cap || Number.POSITIVE_INFINITY };
  });
}
