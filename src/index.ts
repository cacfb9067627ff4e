export { maximize, onePass, onePassLowMemory, twoPass } from './api/maximize.js';
export { maximizeAsync } from './api/maximize-async.js';
export { createMaximizer } from './api/maximizer.js';
export { merge } from './api/merge.js';
export { AllotError, type ErrorCode } from './errors.js';
export { type Matrix, matrix } from './matrix.js';
export type { Note } from './notes.js';
export * from './objectives/index.js';
export type * from './types.js';
