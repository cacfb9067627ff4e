// Compiled as an ES module and as CommonJS. Each expected error shows that a type has not decayed to `any`.
import {
  AllotError,
  createMaximizer,
  curves,
  diversity,
  features,
  matrix,
  maximize,
  maximizeAsync,
  type Result,
  reach,
} from 'allot';
import { readCurves, readReach, readVectors, type VectorItem } from 'allot/io';

const channels = [{ name: 'radio', targets: ['ann'], probabilities: [0.2] }];
const result = maximize(channels, { objective: reach(), budget: 5, cap: (channel) => channel.name.length });
export const name: string = result.allocation[0].item.name;
export const rows = maximize(matrix(new Float32Array(4), 2), { objective: features(), budget: 1 });
export const snapshot: string = createMaximizer({ objective: curves(), budget: 1 }).snapshot();
export const codeOf = (error: unknown): string | undefined => (error instanceof AllotError ? error.code : undefined);

export async function read(file: Blob): Promise<Result<VectorItem>> {
  await maximizeAsync(readReach(file), { objective: reach(), budget: 5 });
  await maximizeAsync(readCurves(file), { objective: curves(), budget: 5 });
  await maximizeAsync(readVectors(file), { objective: diversity({ vector: (item) => item.vector }), budget: 5 });
  const objective = features({ vector: (item: VectorItem) => item.vector });
  return maximizeAsync(readVectors(file), { objective, budget: 5 });
}

// @ts-expect-error: the budget is missing
maximize(channels, { objective: reach() });
// @ts-expect-error: these items are no curves
maximize(channels, { objective: curves(), budget: 5 });
// @ts-expect-error: a path is no source of bytes
readReach('flights.csv');
