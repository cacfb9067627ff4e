// Exports for work on many vectors at once. src/engines/dense/workspace.ts describes them; they are no part of the ABI.
export { denseCollect, denseCount, denseDistances } from './distances';
export { denseDots, denseGaps, denseSubtract } from './products';
export { roughDots } from './rough';
