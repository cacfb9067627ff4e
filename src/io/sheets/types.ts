import type { ReadError } from '../errors.js';
import type { Finding } from '../findings.js';
import type { StatedLimit } from '../rows/limits.js';
import type { Column, ReadOptions } from '../types.js';
import type { Role, SheetObjective, Term } from './roles.js';

type Dialect = 'inputFormat' | 'sheet' | 'encoding' | 'delimiter' | 'decimal' | 'header' | 'skipLines' | 'comments';

export interface SheetOptions extends Pick<ReadOptions, Dialect | 'quotes' | 'orient' | 'onBadRow' | 'spell'> {
  /** By default `curves`, unless the sheet has no sign of one and looks like shares or measures. */
  objective?: SheetObjective;
  /** The user's word on columns; the last counts. `'*'` stands for all columns of numbers whose names say nothing. */
  roles?: [column: Column, role: Role][];
  /** Names of rows to leave out, and of rows to keep though they look like totals. */
  skipRows?: string[];
  keepRows?: string[];
  /** What 1 stands for in columns of spend whose names do not say it: 1000 for thousands. */
  amountsIn?: number;
  /** Limits beside the budget. A column that one names for its `use` or `per` needs no role. */
  limits?: StatedLimit[];
  /** How many periods the budget is for, where a history or a curve is about one. */
  periods?: number;
  /** For past results: the share more that twice the spend is assumed to bring, above 0 and below 1. */
  doubling?: number;
  /** Multiplies each share. */
  scale?: number;
  /** With `false`, measures are used as they are, and not brought to one range. */
  rescale?: boolean;
}

export interface SheetColumn {
  name: string;
  /** From 1. */
  number: number;
  /** How `roles` can name it: by its name, unless that is missing or shared. */
  label: Column;
  /** Undefined while it is in question. */
  role?: Role;
  /** The role in words, with what the numbers were multiplied by. */
  words?: string;
}

export type Point = [at: number, value: number];

/** Past the last point, a curve is flat. */
export type SheetCurve = { max: number; half: number; shape: number } | { points: Point[] };

/** One line of the plan, as the sheet has it. It has a curve, targets or a vector, as the objective needs. */
export interface SheetItem {
  id: string;
  file: string;
  line: number;
  group?: string;
  terms: Partial<Record<Term, number>>;
  /** By a column's label: its cells in the columns that limits can count or group by. */
  cells: Map<string, number | string>;
  /** In a plan by period, each channel has an item for each, in a row. This is its channel, and its period's place. */
  channel?: string;
  period?: number;
  carryOver?: number;
  curve?: SheetCurve;
  targets?: string[];
  probabilities?: number[];
  vector?: Float64Array;
}

/** What the rows say, once the columns have roles. */
export interface SheetContents {
  items: SheetItem[];
  /** Whether the curves run along spend, and not along units. */
  bySpend?: boolean;
  /** The names of the periods, if each is planned. */
  periods?: string[];
  /** Each audience, with its size if the sheet has it. */
  sizes?: Map<string, number | undefined>;
  /** Given if rows are alike by their distance, and not by their direction. */
  bandwidth?: number;
  /** How the curves came about, if the sheet does not state them. A proof holds only for these curves. */
  assumed?: 'fitted' | 'assumed';
}

export interface Sheet extends SheetContents {
  file: string;
  objective: SheetObjective;
  columns: SheetColumn[];
  /** The roles that a column can have under this objective. */
  roles: Role[];
  /** Those of the options, with each column under its label. */
  limits: StatedLimit[];
  /** The column that gives an item's `group`. */
  groupColumn?: Column;
  /** The first rows, as text. */
  rows: string[][];
  /** Of a workbook: the sheet that was read, and all. */
  sheet?: string;
  sheets: string[];
  currency?: string;
  /** Whether the size of its amounts was stated, by the option `amountsIn` or by a column's name. */
  statesMultiple: boolean;
  notes: Finding[];
  /** One for each column whose role is not certain, with a remedy for each answer. One for `'*'` may come first. */
  questions: Finding[];
  /** Why there can be no plan, such as the first question. There are then no items. */
  error?: ReadError;
}
