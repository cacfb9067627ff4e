export { ReadError } from './errors.js';
export type { Finding, Place, Remedy, Spell } from './findings.js';
export { type InputKind, type Inspection, type InspectOptions, inspect } from './inspect.js';
export type { LimitInUse, StatedLimit } from './rows/limits.js';
export { words } from './rows/words.js';
export { type CurveItem, type CurveOptions, readCurves } from './shapes/curves.js';
export { type Field, type Fields, readTable, type TableRow } from './shapes/fields.js';
export { type LineItem, readLines } from './shapes/lines.js';
export { type ReachItem, type ReachOptions, readReach } from './shapes/reach.js';
export { readVectors, type VectorItem, type VectorOptions } from './shapes/vectors.js';
export { parseAmount } from './sheets/amounts.js';
export { type Plan, type PlanEntry, planSheet } from './sheets/plan.js';
export {
  type Edit,
  type PlanItem,
  type PlanOptions,
  type SheetProblem,
  sheetProblem,
  valueAt as curveValueAt,
} from './sheets/problem.js';
export { ROLES, type Role, type SheetObjective } from './sheets/roles.js';
export { readSheet } from './sheets/sheet.js';
export type { Sheet, SheetColumn, SheetCurve, SheetItem, SheetOptions } from './sheets/types.js';
export type { ColumnUse, Input, Item, ItemStream, ReadOptions, SourceRow, Terms, Understood } from './types.js';
export { INPUT_FORMATS } from './types.js';
export { toCsv } from './writers/csv.js';
export type { Grid } from './writers/grid.js';
export { toXlsx, type Worksheet } from './writers/xlsx.js';
