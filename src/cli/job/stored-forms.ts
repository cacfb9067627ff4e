// What checkpoints and shard files hold, version by version. Users keep these files, so nothing here ever changes,
// and nothing here is built on a type of the run. What a run must store beyond this takes a new version.

/** The library's snapshot, which has versions of its own. The command never looks into it. */
type Snapshot = string;

/** By the names of the flags. A file's contents stand as their hash. */
type Settings = Record<string, unknown>;

/** Little-endian doubles. */
export type PackedRows = { width: number; base64: string };

type Skipped<Example> = { count: number; examples: Example[] };

export interface RemarkV2 {
  code: string;
  place?: { file: string; line?: number; unit?: 'line' | 'row'; column?: string | number };
  problem: string;
}

/** `targets` and `tables` have what side files name and no item has matched yet. */
/** What one pass over an input, or over a shard of it, has seen. */
export interface SeenV2 {
  /** Bad rows included. */
  rows: number;
  /** Whether an item's own cap was above the objective's default. */
  largerCap: boolean;
  /** Whether an item had no id, so that its row's number stood for one. */
  byNumber?: boolean;
  /** Targets of --weights that no item has had. */
  targets?: string[];
  /** The rows of each table whose ids no item has had. */
  tables?: { file: string; hash: string; rows: [id: string, line: number, min: number][] }[];
}

interface Reading<Example> {
  /** The row at which the latest item began. */
  lastRow: number;
  /** Where parsing starts again, and the bad rows above that place. */
  restart?: {
    from: { input: number; above: number; rows: number; sum: number; columns?: string[] };
    unread: Skipped<Example>;
  };
  /** Items that the objective refused. */
  refused: Skipped<Example>;
  snapshot: Snapshot;
}

export interface CheckpointV1 {
  /** It has `keepRows` for --rows. */
  settings: Settings;
  /** Each input's bytes. Null for a pipe. */
  sizes: (number | null)[];
  /** What has been read so far. */
  input: { bytes: number; sha256: string; ended: boolean };
  state: Reading<string>;
}

export interface CheckpointV2 extends Omit<CheckpointV1, 'state'> {
  state: Reading<RemarkV2> & { seen: SeenV2 };
  /** After the first pass. The text is the library's. */
  pass?: { number: number; text: string };
}

interface ProblemV1 {
  objective: 'reach' | 'curves' | 'features' | 'facility' | 'diversity' | 'design';
  /** The largest, if there are several. */
  budget: number;
  cap?: number | 'inf';
  algorithm: 'auto' | 'shortlist' | 'greedy' | 'twoPass' | 'onePass' | 'onePassLowMemory';
  epsilon?: number;
  gamma?: number;
  scale?: number;
  probability?: number;
  weights?: [target: string, weight: number][];
  concave?: 'sqrt' | 'log1p' | 'saturate';
  similarity?: 'cosine' | 'rbf' | 'precomputed';
  reference?: PackedRows;
  kernel?: 'cosine' | 'rbf' | 'linear';
  bandwidth?: number;
  noise?: number;
  prior?: number;
  criterion?: 'A' | 'D';
}

interface ProblemV2 extends ProblemV1 {
  budgets?: number[];
  target?: number;
  minRate?: number;
  /** What the items state beside their caps. */
  terms?: ('cost' | 'min' | 'cap' | 'group' | 'score' | 'weight')[];
  groupMin?: number;
  groupMax?: number;
  groups?: [group: string, min: number | null, max: number | null][];
  /** Each item as packed.ts writes it. */
  start?: [item: Record<string, unknown>, count: number][];
  distinct?: boolean;
  effort?: number;
  passes?: number;
  query?: PackedRows;
  scoreWeight?: number;
  atLeast?: number;
  referenceWeights?: number[];
}

export interface ProblemV3 extends ProblemV2 {
  minAverageRate?: number;
  /** Each as COLUMN=MAX. */
  limit?: string[];
  onePer?: string[];
  limits?: { name?: string; use?: string | 1; per?: string; group?: string; min?: number; max?: number }[];
}

export interface ShardFileV1 {
  problem: ProblemV1;
  /** The SHA-256 of the part's bytes. Shards with the same one are the same shard. */
  input: string;
  /** Names of the vectors' entries. */
  columns?: string[];
  /** Whether it was made with --rows. */
  hasRows: boolean;
  items: number;
  skipped: number;
  snapshot: Snapshot;
}

interface ShardFileV2 extends ShardFileV1 {
  problem: ProblemV2;
  /** Absent in what was read from version 1. */
  seen?: SeenV2;
}

/** A reader of version 2 would pass over its limits. A checkpoint of version 3 has the fields of version 2. */
export interface ShardFileV3 extends ShardFileV2 {
  problem: ProblemV3;
}

/** A type's fields at every depth, none of them optional. */
type Fields<T> = T extends object ? { [Name in keyof T]-?: Fields<NonNullable<T[Name]>> } : T;

/** `Run`, if the format has exactly its fields, and else `never`. A field that a run adds or renames then fails to compile. */
export type Storable<Run, Format> = [Fields<Run>, Fields<Format>] extends [Fields<Format>, Fields<Run>] ? Run : never;
