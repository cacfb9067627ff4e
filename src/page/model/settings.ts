// All that a plan depends on. The worker solves it, and the copied command restates it.
import type { CurveOptions, InputKind, ReachOptions, ReadOptions } from 'allot/io';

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

const DIALECT = [
  ...(['header', 'skipLines', 'delimiter', 'decimal', 'comments', 'quotes', 'encoding'] as const),
  ...(['sheet', 'orient'] as const),
];

/** How a file's bytes become cells. */
export type Dialect = Pick<ReadOptions, (typeof DIALECT)[number]>;

/** What the user has said of the file that was opened. The roles of its columns are guessed anew when it changes. */
export interface SourceOptions extends Dialect {
  rearrange?: boolean;
  /** In a list of points, the name of the column to maximize. */
  returns?: string;
  /** For past results: the share more that twice the spend is assumed to bring. */
  doubling?: number;
}

/** How the file is read. A column is given by its number from 1, as names may repeat or be missing. */
export type Reading = Partial<Record<ColumnRole, number>> &
  Dialect &
  Pick<ReachOptions & CurveOptions, 'wide' | 'values' | 'scale' | 'probability'> & {
    ignore?: number[];
    keep?: number[];
    skipBadRows?: boolean;
  };

export const isSourceOption = (option: string): option is keyof SourceOptions =>
  [...DIALECT, 'rearrange', 'returns', 'doubling'].includes(option);

export const dialectOf = (options: Dialect): Dialect =>
  Object.fromEntries(DIALECT.flatMap((option) => (options[option] === undefined ? [] : [[option, options[option]]])));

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
  /** What was opened. */
  source: File;
  sourceOptions: SourceOptions;
  /** What is planned with: the source, or its cells rearranged into a layout that the readers know. */
  file: File;
  question: QuestionName;
  objective: ObjectiveName;
  reading: Reading;
  /** Of audience sizes. It is among the columns that `reading` ignores. */
  sizeColumn?: number;
  /** Those that come with a sample, or from a row of the source. */
  sizes?: Record<string, number>;
  /** The columns of these terms hold money, which the price turns into units. */
  inMoney: { min?: boolean; cap?: boolean };
  /** The columns that look like money, in case one of them is made a limit. */
  moneyColumns?: number[];
  edits: Edits;
  /** Undefined until the user or the worker has chosen one. */
  budget?: number;
  /** What a table of past results spent, which is then the first budget. */
  pastBudget?: number;
  /** Its sign, if the file shows one. */
  currency?: string;
  /** The price of an item that states none. */
  cost?: number;
  /** The most units of any item. */
  cap?: number;
  /** Of `design`. */
  noise?: number;
  /** Given if rows are alike by their distance, and not by their direction. */
  bandwidth?: number;
}

export const noEdits = (): Edits => ({ items: new Map(), groups: new Map(), sizes: new Map() });

/** A list of channels and audiences has no columns of data, so there is nothing to leave out. */
export const canIgnore = ({ objective, reading }: Settings): boolean =>
  objective !== 'reach' || reading.wide !== undefined;

export function inputKindOf(objective: ObjectiveName): InputKind {
  return objective === 'reach' || objective === 'curves' ? objective : 'vectors';
}
