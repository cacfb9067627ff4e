// What the page and its worker say to each other.
import type { Algorithm, Progress, Result } from 'allot';
import type { Inspection, Remedy } from 'allot/io';
import type { Limits, Settings, Terms } from './settings.js';

/** Something to tell the user, with the changes to the reading that it offers. */
export interface Remark {
  text: string;
  remedies?: Remedy[];
  /** A button of the page's own. The worker cannot send one. */
  action?: { words: string; act: () => void };
  /** The plan may be wrong unless it is heeded, so it is shown above the plan. */
  urgent?: boolean;
}

/** An item with the terms that hold for it, from the file and the edits. */
export interface Entry extends Terms {
  /** Unlike an id, it is never missing or repeated. */
  name: string;
}

export interface Listing {
  entries: Entry[];
  /** Whether every entry's name is its id or its row, so that the command can find it by that. */
  named: boolean;
  /** Whether some terms are not as the file's columns have them. */
  restated: boolean;
  /** The groups that have limits. */
  limits: [group: string, limits: Limits][];
  audiences: [name: string, size: number | undefined][];
}

export interface Point {
  x: number;
  y: number;
}

export interface Line {
  name: string;
  group?: string;
  count: number;
  spent: number;
  gain: number;
  /** The limit that it rests on. */
  held?: 'min' | 'cap' | 'fixed';
  /** The item's vector, if it could be a square picture. */
  pixels?: number[];
  /** Return against spend. */
  curve?: Point[];
}

export interface Plan extends Pick<Result<unknown>, 'value' | 'budget' | 'spent' | 'used' | 'proven'> {
  /** The chosen items. A short input's other items follow, with no units. */
  lines: Line[];
  items: number;
  priced: boolean;
  /** The people in all audiences, if those have sizes. */
  everyone?: number;
  /** Audiences with no sizes count alike, and values are then the mean share reached, in percent. */
  inPercent: boolean;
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

export interface Guess
  extends Pick<Settings, 'question' | 'reading' | 'inMoney' | 'moneyColumns' | 'sizeColumn' | 'sizes'>,
    Pick<Settings, 'cost' | 'bandwidth' | 'pastBudget' | 'currency'> {
  remarks: Remark[];
  /** Why there can be no plan. */
  obstacle?: Remark;
  rearranged?: File;
  /** Of a workbook: the sheet that was read, and all. */
  sheet?: string;
  sheets: string[];
}

export type Job =
  | { task: 'guess'; settings: Settings; mayChangeQuestion: boolean }
  | { task: 'preview'; settings: Settings }
  | { task: 'plan'; settings: Settings }
  | { task: 'watch' | 'compare' | 'race'; settings: Settings; method: Method };

export type Report =
  | { kind: 'status'; text: string; share?: number }
  | { kind: 'remark'; remark: Remark }
  | { kind: 'guess'; guess: Guess }
  | { kind: 'preview'; inspection: Inspection }
  | { kind: 'listing'; listing: Listing; budget: number }
  | { kind: 'plan'; plan: Plan }
  | { kind: 'frontier'; points: Point[] }
  | { kind: 'frame'; progress: Progress; total: number }
  | { kind: 'outcome'; outcome: Outcome }
  | { kind: 'trials'; trials: Trial[] }
  | { kind: 'race'; laps: Lap[]; items: number; jittered: boolean };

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
