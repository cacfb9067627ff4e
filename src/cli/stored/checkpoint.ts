import { statsOf } from '../destinations.js';
import type { Fingerprint, Mark } from '../input/fingerprint.js';
import type { FeederState } from '../job/feeder.js';
import type { Job } from '../job/job.js';
import type { Skipped } from '../job/skipped.js';
import type { CheckpointV1, CheckpointV2, Storable } from '../job/stored-forms.js';
import { InputError } from '../terminal/failure.js';
import { type Choices, choicesOf, hiddenDifference, refusedDifference, withoutDefaults } from './agreement.js';
import { readStored, writeStored } from './stored.js';

export interface LaterPass {
  /** From 2. */
  number: number;
  /** What the library said to read the input again with. */
  text: string;
}

export interface SavedRun {
  settings: Choices;
  /** Of each input; null for a pipe. */
  sizes: (number | null)[];
  input: Mark;
  state: FeederState;
  /** Absent in the first pass. */
  pass?: LaterPass;
}

/** What an earlier run left at this path, if anything. */
export function readCheckpoint(path: string): SavedRun | undefined {
  // An empty file is what mktemp leaves.
  if (!statsOf(path)?.size) return undefined;
  return readStored(path, 'checkpoint', fromVersion1);
}

function fromVersion1({ settings: { keepRows, ...settings }, state, ...rest }: CheckpointV1): CheckpointV2 {
  const asRemarks = ({ count, examples }: CheckpointV1['state']['refused']): Skipped => ({
    count,
    examples: examples.map((problem) => ({ code: 'skipped', problem })),
  });
  const restart = state.restart && { ...state.restart, unread: asRemarks(state.restart.unread) };
  const seen = { rows: 0, largerCap: true };
  return {
    ...rest,
    settings: { ...settings, rows: keepRows },
    state: { ...state, restart, refused: asRemarks(state.refused), seen },
  };
}

/**
 * A run's state in a file. A resumed run reads its input again from the start, without parsing, which works for
 * pipes and gzip alike and proves that every byte is the same.
 */
export class Checkpoint {
  private readonly settings: Choices;
  private savedAt = performance.now();

  constructor(
    readonly path: string,
    private readonly seconds: number,
    job: Job,
    private readonly sizes: SavedRun['sizes'],
    private readonly fingerprint: Fingerprint,
  ) {
    this.settings = choicesOf(job);
  }

  /** Has `start` go on from the saved run, unless that had another input or other flags. */
  resume<Started>({ settings, sizes, input, state }: SavedRun, start: () => Started): Started {
    const refusal = (cause: string): InputError =>
      new InputError(`${this.path} was made ${cause}; delete it to start afresh`);
    const otherInput = refusal('from another input, or the input has changed');
    const resized = sizes.some((size, at) => size !== null && this.sizes[at] !== null && size !== this.sizes[at]);
    if (resized || sizes.length !== this.sizes.length) throw otherInput;
    this.fingerprint.expect(input, otherInput);

    // A run that a bad row ended may go on with --skip-bad-rows, as no row before its checkpoint was bad.
    const stored = withoutDefaults({ skipBadRows: this.settings.skipBadRows, ...settings }, state.seen.largerCap);
    const given = withoutDefaults(this.settings, state.seen.largerCap);
    const hidden = hiddenDifference(stored, given);
    if (hidden) throw refusal(`with ${hidden}`);
    try {
      return start();
    } catch (error) {
      const differs = refusedDifference(error, stored, given);
      throw differs ? refusal(`with ${differs}`) : error;
    }
  }

  get isDue(): boolean {
    return performance.now() - this.savedAt >= this.seconds * 1000;
  }

  /** Keeps the earlier file as long as this run has not come as far. */
  save(progress: () => Pick<SavedRun, 'state' | 'pass'>): void {
    if (!this.fingerprint.hasCaughtUp) return;
    const { settings, sizes, fingerprint } = this;
    const saved: Storable<SavedRun, CheckpointV2> = { settings, sizes, input: fingerprint.mark(), ...progress() };
    writeStored(this.path, 'checkpoint', saved);
    this.savedAt = performance.now();
  }
}
