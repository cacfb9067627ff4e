import type { Fingerprint, Mark } from '../input/fingerprint.js';
import type { Job } from '../job/job.js';
import type { RunState } from '../job/run.js';
import { statsOf } from '../output/files.js';
import { InputError } from '../terminal/failure.js';
import { type Digest, difference, digestOf, readStored, writeStored } from './stored.js';

interface Contents {
  settings: Digest;
  /** Of each input; null for a pipe. */
  sizes: (number | null)[];
  input: Mark;
  state: RunState;
}

/**
 * A run's state in a file. A resumed run reads its input again from the start, without parsing, which works for
 * pipes and gzip alike and proves that every byte is the same.
 */
export class Checkpoint {
  /** What an earlier run left, if anything. */
  readonly resumed: RunState | undefined;
  private readonly settings: Digest;
  private savedAt = performance.now();

  constructor(
    readonly path: string,
    private readonly seconds: number,
    job: Job,
    private readonly sizes: Contents['sizes'],
    private readonly fingerprint: Fingerprint,
  ) {
    this.settings = digestOf({ ...job.problem, ...job.reading });
    // An empty file is what mktemp leaves.
    if (!statsOf(path)?.size) return;

    const stored = readStored<Contents>(path, 'checkpoint');
    const refusal = (cause: string): InputError =>
      new InputError(`${path} was made ${cause}; delete it to start afresh`);
    const otherInput = refusal('from another input, or the input has changed');
    const resized = stored.sizes.some((size, at) => size !== null && sizes[at] !== null && size !== sizes[at]);
    if (resized || stored.sizes.length !== sizes.length) throw otherInput;
    // A run that a bad row ended may go on with --skip-bad-rows, as no row before its checkpoint was bad.
    const differs = difference({ skipBadRows: this.settings.skipBadRows, ...stored.settings }, this.settings);
    if (differs) throw refusal(`with ${differs}`);
    fingerprint.expect(stored.input, otherInput);
    this.resumed = stored.state;
  }

  get isDue(): boolean {
    return performance.now() - this.savedAt >= this.seconds * 1000;
  }

  /** Keeps the earlier file as long as this run has not come as far. */
  save(state: () => RunState): void {
    if (!this.fingerprint.hasCaughtUp) return;
    const contents: Contents = {
      settings: this.settings,
      sizes: this.sizes,
      input: this.fingerprint.mark(),
      state: state(),
    };
    writeStored(this.path, 'checkpoint', contents);
    this.savedAt = performance.now();
  }
}
