import { wordAt } from './abi.js';
import type { Core } from './core.js';

/** As in assembly/objectives/kernel.ts. */
const FLOAT_ERROR = 6.1e-8;
const LEAST_FLOAT = 1.2e-38;
/** Times any f32 above 0, this is more than its root. So it can stand for a steeper slope, and gives 0 for 0. */
const STEEPEST = 1e38;

/** For `Backend.ceilingsAt`. */
export function ceilingsAt(core: Core, slopes: Float64Array): (rows: Float32Array) => Float32Array {
  const width = slopes.length;
  const slack = 1 + FLOAT_ERROR * (width + 4);
  const weights = Float32Array.from(slopes, (slope) => Math.min(slope * slack + LEAST_FLOAT, STEEPEST));
  return (rows) => {
    const count = (rows.length / width) & -4;
    const block = core.allocate(4 * (rows.length + width + count));
    const weightsAt = wordAt(block) + rows.length;
    const { floats } = core.memory;
    floats.set(rows, wordAt(block));
    floats.set(weights, weightsAt);
    core.exports.roughDots(block, count, 4 * weightsAt, width, 4 * (weightsAt + width));
    const products = floats.slice(weightsAt + width, weightsAt + width + count);
    core.exports.free(block);
    return products;
  };
}
