export { type CurveItem, type CurveOptions, readCurves } from './curves.js';
export { ReadError } from './errors.js';
export { type ReachItem, type ReachOptions, readReach } from './reach.js';
export type { Input, Item, ItemStream, ReadOptions, SourceRow } from './types.js';
export { readVectors, type VectorItem, type VectorOptions } from './vectors.js';
