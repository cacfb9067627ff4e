export { ReadError } from './errors.js';
export type { Finding, Place, Remedy, Spell } from './findings.js';
export { type InputKind, type Inspection, type InspectOptions, inspect } from './inspect.js';
export { type CurveItem, type CurveOptions, readCurves } from './shapes/curves.js';
export { type Field, type Fields, readTable, type TableRow } from './shapes/fields.js';
export { type ReachItem, type ReachOptions, readReach } from './shapes/reach.js';
export { readVectors, type VectorItem, type VectorOptions } from './shapes/vectors.js';
export type { ColumnUse, Input, Item, ItemStream, ReadOptions, SourceRow, Terms, Understood } from './types.js';
export { INPUT_FORMATS } from './types.js';
