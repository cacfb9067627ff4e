// What the page and its worker say to each other.
import type { Algorithm, Progress, Result } from 'allot';
import type { PlanEntry, PlanItem, Remedy, Sheet, Plan as SheetPlan, SheetProblem } from 'allot/io';
import type { Settings } from './settings.js';

/** Something to tell the user, with the changes to the reading that it offers. */
export interface Remark {
  text: string;
  remedies?: Remedy[];
  /** A button of the page's own. The worker cannot send one. */
  action?: { words: string; act: () => void };
  /** The plan may be wrong unless it is heeded, so it is shown above the plan. */
  urgent?: boolean;
}

export type Preview = Pick<Sheet, 'objective' | 'columns' | 'roles' | 'rows' | 'sheet' | 'sheets' | 'currency'>;

/** The terms that hold, from the file and the edits. */
export interface Listing extends Pick<SheetProblem, 'step' | 'sizes' | 'groups' | 'edits'> {
  items: Pick<PlanItem, 'id' | 'group' | 'terms' | 'cells' | 'cost' | 'min' | 'cap' | 'channel' | 'period'>[];
  budget: number;
  periods?: number;
  /** The labels of the columns that can get limits. `main` is the one that gives an item's `group`. */
  limitable: { resources: string[]; groups: string[]; main?: string };
}

export interface Point {
  x: number;
  y: number;
}

export interface Line extends PlanEntry {
  /** The item's vector, if it could be a square picture. */
  pixels?: number[];
  /** Return against spend. */
  curve?: Point[];
}

export interface Plan extends Omit<SheetPlan, 'allocation' | 'notes'> {
  /** The chosen items. A short input's other items follow, with nothing spent. */
  lines: Line[];
  items: number;
  /** The people in all audiences, if those have sizes. */
  everyone?: number;
}

export type Outcome = Pick<Result<unknown>, 'value' | 'guarantee' | 'stats'>;

export type Trial = { algorithm: Algorithm } & ({ outcome: Outcome; milliseconds: number } | { refusal: string });

export interface Lap {
  engine: 'wasm' | 'ts';
  milliseconds: number;
  value: number;
}

/** For "How it works". None of it changes the plan. */
export interface Method {
  algorithm: Algorithm;
  epsilon?: number;
  /** Slows a short run down, so that it can be watched. */
  paced: boolean;
}

export type Job =
  | { task: 'plan'; settings: Settings }
  | { task: 'watch' | 'compare' | 'race' | 'live'; settings: Settings; method: Method };

export type Report =
  | { kind: 'status'; text: string; share?: number }
  | { kind: 'remark'; remark: Remark }
  | { kind: 'preview'; preview: Preview }
  | { kind: 'listing'; listing: Listing }
  | { kind: 'plan'; plan: Plan }
  | { kind: 'frontier'; points: Point[] }
  | { kind: 'frame'; progress: Progress; total: number }
  | { kind: 'outcome'; outcome: Outcome }
  | { kind: 'trials'; trials: Trial[] }
  | { kind: 'race'; laps: Lap[]; items: number; jittered: boolean }
  | { kind: 'live'; lines: { index: number; text: string }[]; proven: number | null; items: number; rate: number };

export type Message = Report | { kind: 'done' } | { kind: 'failed'; remark: Remark };

export const ALGORITHM_NAMES: Record<Algorithm, string> = {
  auto: 'Ladder + shortlist (default)',
  shortlist: 'Shortlist alone',
  onePassLowMemory: 'One pass, low memory',
  onePass: 'One pass',
  twoPass: 'Two passes',
  greedy: 'Offline greedy',
};

export const ENGINE_NAMES = { wasm: 'WebAssembly', ts: 'TypeScript' };

/** From the worker to the page. */
export const send = (message: Message): void => postMessage(message);
