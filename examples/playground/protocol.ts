// What the page and its worker say to each other.
import type { Algorithm, Progress, Result } from 'allot';

export type ObjectiveName = 'reach' | 'curves' | 'features' | 'facility' | 'diversity' | 'design';

export interface Settings {
  file: File;
  objective: ObjectiveName;
  algorithm: Algorithm;
  budget: number;
  cap?: number;
  epsilon?: number;
  /** Of `reach`. */
  scale?: number;
  /** Of `diversity`, which then uses the RBF kernel. */
  bandwidth?: number;
  /** Of `design`. */
  noise?: number;
  /** Slows a short run down, so that it can be watched. */
  paced: boolean;
}

export interface Choice {
  id: string;
  index: number;
  count: number;
  gain: number;
  /** The item's vector, if it could be a square picture. */
  pixels?: number[];
}

export type Outcome = Omit<Result<unknown>, 'allocation'> & { allocation: Choice[] };

export type Trial = { algorithm: Algorithm } & ({ outcome: Outcome; milliseconds: number } | { refusal: string });

export interface Lap {
  engine: 'wasm' | 'ts';
  milliseconds: number;
  value: number;
}

export type Task = 'guess' | 'run' | 'compare' | 'race';

export interface Job {
  task: Task;
  settings: Settings;
}

export type Report =
  | { kind: 'status'; text: string; share?: number }
  | { kind: 'note'; text: string }
  | { kind: 'guess'; objective: ObjectiveName }
  | { kind: 'frame'; progress: Progress; total: number }
  | { kind: 'outcome'; outcome: Outcome }
  | { kind: 'trials'; trials: Trial[] }
  | { kind: 'race'; laps: Lap[]; items: number; jittered: boolean };

export type Message = Report | { kind: 'done' } | { kind: 'failed'; text: string };

export const ALGORITHM_NAMES: Record<Algorithm, string> = {
  auto: 'Ladder + shortlist (default)',
  shortlist: 'Shortlist alone',
  onePassLowMemory: 'One pass, low memory',
  onePass: 'One pass',
  twoPass: 'Two passes',
  greedy: 'Offline greedy',
};

export const ENGINE_NAMES = { wasm: 'WebAssembly', ts: 'TypeScript' };
