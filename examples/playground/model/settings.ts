// All that a plan depends on. The worker solves it, and the copied command restates it.
import type { CurveOptions, InputKind, ReachOptions, VectorOptions } from 'allot/io';

export type QuestionName = 'split' | 'reach' | 'subset' | 'experiments';
export type ObjectiveName = 'reach' | 'curves' | 'features' | 'facility' | 'diversity' | 'design';

/** The readers' options that name a column. */
export type ColumnRole =
  | 'id'
  | 'item'
  | 'target'
  | 'weight'
  | 'maxColumn'
  | 'halfColumn'
  | 'shapeColumn'
  | 'costColumn'
  | 'minColumn'
  | 'capColumn'
  | 'groupColumn';

type Dialect =
  'header' | 'skipLines' | 'delimiter' | 'decimal' | 'comments' | 'quotes' | 'encoding' | 'sheet' | 'orient';

/** How the file is read. A column is given by its number from 1, as names may repeat or be missing. */
export type Reading = Partial<Record<ColumnRole, number>> &
  Pick<ReachOptions & CurveOptions & VectorOptions, Dialect | 'wide' | 'values' | 'scale' | 'probability'> & {
    ignore?: number[];
    keep?: number[];
    skipBadRows?: boolean;
  };

export interface Terms {
  cost?: number;
  min?: number;
  cap?: number;
  group?: string;
}

export interface Limits {
  min?: number;
  max?: number;
}

/** What was typed into the tables. An item's term is null where the file's was rubbed out. */
export interface Edits {
  items: Map<string, { [Term in keyof Terms]?: Terms[Term] | null }>;
  groups: Map<string, Limits>;
  /** How many people each audience has. */
  sizes: Map<string, number>;
}

export interface Settings {
  file: File;
  question: QuestionName;
  objective: ObjectiveName;
  reading: Reading;
  /** Of audience sizes. It is among the columns that `reading` ignores. */
  sizeColumn?: number;
  /** Those that come with a sample. */
  sizes?: Record<string, number>;
  /** The columns of these terms hold money, which the price turns into units. */
  inMoney: { min?: boolean; cap?: boolean };
  edits: Edits;
  /** Undefined until the user or the worker has chosen one. */
  budget?: number;
  /** The price of an item that states none. */
  cost?: number;
  /** The most units of any item. */
  cap?: number;
  /** Of `design`. */
  noise?: number;
}

export const noEdits = (): Edits => ({ items: new Map(), groups: new Map(), sizes: new Map() });

export function inputKindOf(objective: ObjectiveName): InputKind {
  return objective === 'reach' || objective === 'curves' ? objective : 'vectors';
}
