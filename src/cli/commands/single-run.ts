// A run on this thread: its passes, its checkpoint and its shard file.

import { AllotError, type Result } from '../../index.js';
import type { Item, Understood } from '../../io/index.js';
import { counted } from '../../io/wording.js';
import { extentOf } from '../flags/flag-values.js';
import { isSeries, redraws } from '../flags/format.js';
import type { Flags } from '../flags/settings.js';
import { Fingerprint } from '../input/fingerprint.js';
import type { Inputs } from '../input/inputs.js';
import { Feeder, type FeederState } from '../job/feeder.js';
import { goesByArrival, type Job } from '../job/job.js';
import { nextPassOf } from '../job/shards.js';
import { Ticker } from '../job/ticker.js';
import { noteUnmatched, requireRowsToMatch } from '../job/unmatched.js';
import type { Finished } from '../output/deliver.js';
import { Checkpoint, type LaterPass, type SavedRun } from '../stored/checkpoint.js';
import { writeShardFile } from '../stored/shard-file.js';
import { type Remark, wordsOf } from '../terminal/failure.js';
import type { Interrupt } from '../terminal/interrupt.js';
import { showActivity, showProgress, showSolving } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';
import { showInterim } from './conclude.js';

/** Nobody wants to look at an empty terminal for as long as --every may be. */
const FIRST_DRAWING_MS = 1000;

export class SingleRun {
  private readonly fingerprint = new Fingerprint();
  private readonly checkpoint: Checkpoint | undefined;
  private readonly remarks: Remark[] = [];
  private readonly ticker: Ticker | undefined;
  private feeder: Feeder;
  private pass: LaterPass | undefined;
  /** Every pass has the same to say of the input. */
  private hasRead = false;
  private hasSaidRoles = false;

  constructor(
    private readonly job: Job,
    private readonly inputs: Inputs,
    private readonly flags: Flags,
    private readonly interrupt: Interrupt,
    saved?: SavedRun,
  ) {
    const { checkpoint: path, checkpointEvery } = flags;
    if (path !== undefined)
      this.checkpoint = new Checkpoint(path, checkpointEvery, job, inputs.sizes, this.fingerprint);
    const every = extentOf(flags.every);
    this.ticker = every && new Ticker(every, () => this.showSoFar(), redraws(flags) ? FIRST_DRAWING_MS : undefined);
    this.pass = saved?.pass;
    if (!saved || !this.checkpoint) {
      this.feeder = this.newFeeder();
      return;
    }
    this.feeder = this.checkpoint.resume(saved, () => this.newFeeder(saved.state));
    const inPass = this.pass ? ` of pass ${this.pass.number}` : '';
    say(`resuming from ${path}, after ${counted(this.feeder.progress().items, 'item')}${inPass}`);
  }

  async toTheEnd(): Promise<Finished> {
    const { signal } = this.interrupt;
    // A later pass is not hashed as it is read, since a checkpoint in it vouches for the whole input.
    if (this.pass) await showActivity('checking', () => this.inputs.drain(this.fingerprint, signal), this.inputs);
    let isWhole = await this.readPass();
    if (isWhole) this.closeInput();
    while (isWhole && (await this.startNextPass())) isWhole = await this.readPass();
    const result = await this.solveFor(isWhole);
    // A signal is how a live stream ends.
    const partial = signal.aborted && !this.inputs.isLive;
    const isShown = !partial && this.ticker?.countedAt === result.stats.items && !goesByArrival(this.job);
    return { result, skipped: this.feeder.skipped, partial, isWhole, isShown, remarks: this.remarks };
  }

  private async showSoFar(): Promise<void> {
    const { job, feeder, flags, remarks, interrupt } = this;
    const { understood, skipped } = feeder;
    if (understood?.roles && !this.hasSaidRoles) say(`reading ${understood.noun}s: ${understood.roles}`);
    this.hasSaidRoles = understood !== undefined;
    const result = await feeder.result({ signal: interrupt.signal, partial: true });
    if (!interrupt.signal.aborted) await showInterim(job, { result, skipped, partial: false, remarks }, flags);
  }

  private newFeeder(resumed?: FeederState): Feeder {
    const onNote = (note: Remark): void => {
      if (this.hasRead) return;
      say(wordsOf(note));
      this.remarks.push(note);
    };
    const onPause = (): void => {
      if (this.checkpoint?.isDue) this.save();
    };
    return new Feeder(
      { ...this.job, pass: this.pass?.text },
      { signal: this.interrupt.signal, onNote, onPause, ticker: this.ticker, live: this.inputs.isLive },
      resumed,
    );
  }

  private save(): void {
    this.checkpoint?.save(() => ({ state: this.feeder.state(), pass: this.pass }));
  }

  /** Returns whether it came to the end of the input. */
  private async readPass(): Promise<boolean> {
    const { feeder, inputs, pass } = this;
    const { totalBytes, isTyped } = inputs;
    const phase = pass && `pass ${pass.number}`;
    const hideProgress =
      isTyped || isSeries(this.flags)
        ? undefined
        : showProgress(() => ({ ...feeder.progress(), phase, totalBytes, bytesRead: inputs.bytesRead }));
    const tap = !pass && (this.checkpoint || this.flags.snapshot !== undefined) ? this.fingerprint : undefined;
    let isWhole = false;
    try {
      isWhole = !(await feeder.consumeUntilStopped(() => inputs.open(this.interrupt.signal, tap)));
      this.save();
      return isWhole;
    } finally {
      hideProgress?.();
      // Also before an error, which a misreading may have caused.
      if (!this.hasRead) sayUnderstood(feeder.understood, isWhole);
      this.hasRead = true;
    }
  }

  /** What can be checked and written once all of the input has been seen. */
  private closeInput(): void {
    const { job, feeder } = this;
    const { snapshot } = this.flags;
    if (snapshot === undefined) {
      noteUnmatched(job, feeder.seen());
      return;
    }
    // An id that this shard lacks may be in another, so the merge reports it.
    requireRowsToMatch(job, feeder.seen());
    writeShardFile(snapshot, job, feeder, this.fingerprint.mark().sha256);
  }

  private async startNextPass(): Promise<boolean> {
    const { job, feeder, pass, interrupt } = this;
    const number = (pass?.number ?? 1) + 1;
    if (number > (job.problem.passes ?? 1) || interrupt.signal.aborted) return false;
    const snapshot = feeder.snapshot();
    const parts = [{ name: 'the input', snapshot: () => snapshot, items: 0, skipped: 0 }];
    const text = await showActivity('solving', () => nextPassOf({ ...job, pass: pass?.text }, parts, interrupt.signal));
    if (text === null || interrupt.signal.aborted) return false;
    this.pass = { number, text };
    this.feeder = this.newFeeder();
    return true;
  }

  private async solveFor(isWhole: boolean): Promise<Result<Item>> {
    const { interrupt, feeder, flags } = this;
    // A run that was stopped while it read has a moment left to make the most of what it has.
    const signal = interrupt.signal.aborted ? interrupt.deadline : interrupt.signal;
    const attempt = (partial: boolean): Promise<Result<Item>> =>
      showSolving('solving', (onProgress) => feeder.result({ signal, partial, onProgress }));
    try {
      return await attempt(!isWhole);
    } catch (error) {
      // Other shards may fill a group that this one cannot.
      const isShort = error instanceof AllotError && error.code === 'infeasible' && flags.snapshot !== undefined;
      if (!isShort || !isWhole) throw error;
      return attempt(true);
    }
  }
}

/** A reading that broke off has not counted the rows, and before its first row it may not know the columns' roles. */
function sayUnderstood(understood: Understood | undefined, isWhole: boolean): void {
  if (isWhole && understood) say(understood.text);
  else if (understood?.rows) say(`so far, ${understood.text}`);
}
