// A run in shards, on threads (--workers) or on other machines (--redis).
import type { Flags } from '../flags/settings.js';
import { Feeder } from '../job/feeder.js';
import { goesByRow, type Job } from '../job/job.js';
import { mergeParts, nextPassOf } from '../job/shards.js';
import { noneSkipped } from '../job/skipped.js';
import { noteUnmatched } from '../job/unmatched.js';
import type { Finished } from '../output/deliver.js';
import { showProgress } from '../terminal/progress.js';
import { type Remark, wordsOf } from '../terminal/remark.js';
import { say } from '../terminal/terminal.js';
import { hireCrew, type ShardCrew } from './crews.js';
import type { Task } from './outcome.js';
import { defaultShardCount, firstOf, wholeFile } from './ranges.js';
import { CutInQuote, Tally } from './tally.js';
import { isOneShard, tasksFor, withWholeFile } from './tasks.js';

/** After a signal, the merge has this long to improve on the best shard. */
const LAST_MERGE_MS = 500;

export async function spread(job: Job, paths: string[], flags: Flags, signal: AbortSignal): Promise<Finished> {
  // Options that the library refuses are refused here, before any worker starts.
  const idle = new Feeder(job, {});
  const files = paths.map(wholeFile);
  const first = isOneShard(job) ? undefined : await firstOf(job, files);
  job.reading.columns ??= first?.columns;
  const tasks = await tasksFor(job, files, flags.shards ?? defaultShardCount(files));
  const countsFirst =
    tasks.length > 1 && goesByRow(job) && (job.tables?.some(({ ids }) => !ids) || first?.item.id === undefined);

  const passes = new Passes(job, tasks);
  let crew: ShardCrew | undefined;
  try {
    crew = await hireCrew(flags.redis, Math.min(flags.workers ?? 1, tasks.length), signal);
    await passes.readAll(crew, countsFirst);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await crew?.close();
  }

  const { best, isWhole } = passes;
  if (!best?.tally.parts.length)
    return { result: await idle.result({ partial: true }), skipped: noneSkipped(), partial: true };
  const { parts, skipped, standing } = best.tally;
  const hideProgress = showProgress(() => standing);
  const options = { partial: !isWhole, signal: signal.aborted ? AbortSignal.timeout(LAST_MERGE_MS) : signal };
  const result = await mergeParts(best.job, parts, options).finally(hideProgress);
  return { result, skipped, partial: signal.aborted };
}

/** The rounds in which a crew reads all the shards. */
class Passes {
  /** What to merge: the latest whole pass, or else as much of the first as there is. */
  best: { job: Job; tally: Tally } | undefined;
  isWhole = false;
  private readonly said = new Set<string>();

  constructor(
    private readonly job: Job,
    private tasks: Task[],
  ) {}

  async readAll(crew: ShardCrew, countsFirst: boolean): Promise<void> {
    let job = this.job;
    let tally = await this.firstPass(crew, countsFirst);
    this.isWhole = true;
    noteUnmatched(job, tally.seens);
    for (let made = 1; made < (job.problem.passes ?? 1); made++) {
      const pass = await nextPassOf(job, tally.parts);
      if (pass === null) return;
      job = { ...job, pass };
      tally = await this.round(crew, job, this.tally(tally.tasks));
      this.best = { job, tally };
    }
  }

  private async firstPass(crew: ShardCrew, countsFirst: boolean): Promise<Tally> {
    const { job } = this;
    for (;;) {
      try {
        const tally = this.tally(countsFirst ? await this.numbered(crew) : this.tasks);
        this.best = { job, tally };
        return await this.round(crew, job, tally);
      } catch (error) {
        if (!(error instanceof CutInQuote)) throw error;
        say(error.message);
        this.tasks = withWholeFile(this.tasks, error.file);
      }
    }
  }

  /** Terms that go by row need each row's number in the whole input. */
  private async numbered(crew: ShardCrew): Promise<Task[]> {
    const counting = this.tasks.map((task) => ({ ...task, countOnly: true }));
    const { rowsBefore } = await this.round(crew, { ...this.job, tables: undefined }, this.tally(counting));
    return this.tasks.map((task, at) => ({ ...task, rowsBefore: rowsBefore[at] }));
  }

  private tally(tasks: Task[]): Tally {
    return new Tally(this.job, tasks, (note) => this.sayOnce(note));
  }

  private async round(crew: ShardCrew, job: Job, tally: Tally): Promise<Tally> {
    const hideProgress = showProgress(() => tally.standing);
    await crew.round(job, tally.tasks, (attempt) => tally.add(attempt)).finally(hideProgress);
    return tally;
  }

  /** Each range of a file, in each pass, has the same to say of its layout. */
  private sayOnce(note: Remark): void {
    const gist = JSON.stringify([note.place?.file, note.problem.replace(/, line \d+:/, ':')]); // TEMPORARY replace
    if (!this.said.has(gist)) say(wordsOf(note));
    this.said.add(gist);
  }
}
