import * as core from '../../assembly/exports/index.ts';
import { Plan } from '../../assembly/stream/plan.ts';
import { CoreRun } from '../../assembly/stream/run.ts';
import type { Instance } from './instance.js';

/** The core as plain JavaScript. It has no screens, and so computes every gain. */
export const typescript: Instance = {
  name: 'ts',
  core,
  host: undefined,
  open: (_owner, { plan, kernel, width, minimum }, host) =>
    new CoreRun(new Plan(Float64Array.from(plan)), kernel.createKernel(host), null, host, width, minimum),
  close(): void {},
  doublesOf: (list) => list,
  floatsOf: (list) => new Float32Array(list.buffer),
  startOf: () => 0,
  lengthOf: (list) => list.length,
  tidy(): void {},
  explain: (error) => error,
};
