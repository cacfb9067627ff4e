export { ReadError } from './errors.js';
export { type CurveItem, type CurveOptions, readCurves } from './shapes/curves.js';
export { type ReachItem, type ReachOptions, readReach } from './shapes/reach.js';
export { readVectors, type VectorItem, type VectorOptions } from './shapes/vectors.js';
export type { Input, Item, ItemStream, ReadOptions, SourceRow } from './types.js';
