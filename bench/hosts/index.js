// The compiled host beside the library on Node: whole processes that read one file of floats, by their CPU time.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { seeded } from '../../test/support/random.js';
import { digits } from '../../test/support/samples.js';

const [WIDTH, BUDGET, RUNS] = [64, 100, 5];
const INPUT = 'build/native-host/rows.f32';
const HOSTS = { native: 'build/native-host/native-host', Node: `"${process.execPath}" bench/hosts/node-host.js` };
const JOBS = [
  ['features', 1000],
  ['features', 1e6],
  ['diversity', 2e5],
  ['facility', 2e5],
];

function writeNoisyDigits(rows) {
  const random = seeded(1);
  const floats = new Float32Array(rows * WIDTH);
  for (let at = 0; at < floats.length; at += WIDTH) {
    const digit = digits[Math.floor(random() * digits.length)];
    for (let column = 0; column < WIDTH; column++) floats[at + column] = digit[column] * (0.75 + random() / 2);
  }
  writeFileSync(INPUT, floats);
}

function timed(program, name) {
  const command = `TIMEFORMAT='%U %S'; time ${program} ${name} ${WIDTH} ${BUDGET} f32 < ${INPUT}`;
  const { status, stdout, stderr } = spawnSync('bash', ['-c', command], { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const [user, system] = stderr.trim().split('\n').at(-1).split(' ').map(Number.parseFloat);
  const [value, bound] = ['value', 'bound'].map((line) => Number(new RegExp(`${line},(.*)`).exec(stdout)[1]));
  return { seconds: user + system, value, bound };
}

const median = (runs) => runs.map(({ seconds }) => seconds).sort((one, other) => one - other)[runs.length >> 1];

// Node would spend over 100 ms on these certificates.
delete process.env.NODE_EXTRA_CA_CERTS;
console.log(`Node ${process.versions.node} on ${cpus()[0]?.model}; CPU seconds, the median of ${RUNS} runs`);
const table = JOBS.map(([name, rows]) => {
  writeNoisyDigits(rows);
  const turns = Array.from({ length: RUNS }, () => Object.values(HOSTS).map((program) => timed(program, name)));
  const [native, node] = [0, 1].map((host) => turns.map((turn) => turn[host]));
  const ratio = (figure) => Number((native[0][figure] / node[0][figure]).toFixed(6));
  const [inNative, inNode] = [native, node].map((runs) => Number(median(runs).toFixed(3)));
  return { name, rows, native: inNative, Node: inNode, 'value ratio': ratio('value'), 'bound ratio': ratio('bound') };
});
rmSync(INPUT);
console.table(table);
