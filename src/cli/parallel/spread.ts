// A run in shards, on threads (--workers) or on other machines (--redis).

import { understoodText } from '../../io/understood.js';
import type { Flags } from '../flags/settings.js';
import { Feeder } from '../job/feeder.js';
import { goesByRow, type Job } from '../job/job.js';
import { mergeParts, nextPassOf } from '../job/shards.js';
import { Shelf } from '../job/shelf.js';
import { noneSkipped } from '../job/skipped.js';
import { noteUnmatched } from '../job/unmatched.js';
import type { Finished } from '../output/deliver.js';
import { type Remark, wordsOf } from '../terminal/failure.js';
import { showActivity, showProgress, showSolving } from '../terminal/progress.js';
import { say } from '../terminal/terminal.js';
import { hireCrew, type ShardCrew } from './crews.js';
import type { Task } from './outcome.js';
import { cutFile, defaultShardCount, firstOf, type Range, sizeOf, wholeFile } from './ranges.js';
import { CutInQuote, Tally } from './tally.js';

/** After a signal, the merge has this long to improve on the best shard. */
const LAST_MERGE_MS = 300;

export async function spread(job: Job, paths: string[], flags: Flags, signal: AbortSignal): Promise<Finished> {
  // Options that the library refuses are refused here, before any worker starts.
  const idle = new Feeder(job, {});
  const files = paths.map(wholeFile);
  const first = isOneShard(job) ? undefined : await firstOf(job, files);
  job.reading.columns ??= first?.columns;
  const tasks = await tasksFor(job, files, flags.shards ?? defaultShardCount(files));
  const countsFirst =
    tasks.length > 1 && goesByRow(job) && (job.tables?.some(({ ids }) => !ids) || first?.item.id === undefined);

  const shelf = new Shelf();
  const passes = new Passes(job, tasks, shelf, signal);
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
  const { parts, skipped } = best.tally;
  const options = { partial: !isWhole, signal: signal.aborted ? AbortSignal.timeout(LAST_MERGE_MS) : signal };
  const merging = showSolving('merging', (onProgress) => mergeParts(best.job, parts, { ...options, onProgress }));
  const { result, hasAll } = await merging.finally(() => shelf.close());
  return { result, skipped, partial: signal.aborted, isWhole: isWhole && hasAll, remarks: [...passes.said.values()] };
}

/** The rounds in which a crew reads all the shards. */
class Passes {
  /** What to merge: the latest whole pass, or else as much of the first as there is. */
  best: { job: Job; tally: Tally } | undefined;
  isWhole = false;
  readonly said = new Map<string, Remark>();

  constructor(
    private readonly job: Job,
    private tasks: Task[],
    private readonly shelf: Shelf,
    private readonly signal: AbortSignal,
  ) {}

  async readAll(crew: ShardCrew, countsFirst: boolean): Promise<void> {
    let job = this.job;
    let tally = await this.firstPass(crew, countsFirst).finally(() => this.sayUnderstood());
    this.isWhole = true;
    if (tally.seen) noteUnmatched(job, tally.seen);
    for (let made = 1; made < (job.problem.passes ?? 1); made++) {
      const pass = await showActivity('merging', () => nextPassOf(job, tally.parts, this.signal));
      if (pass === null) return;
      job = { ...job, pass };
      tally = await this.round(crew, job, this.tally(tally.tasks), `pass ${made + 1}`);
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
    const { rowsBefore } = await this.round(crew, { ...this.job, tables: undefined }, this.tally(counting), 'counting');
    return this.tasks.map((task, at) => ({ ...task, rowsBefore: rowsBefore[at] }));
  }

  private tally(tasks: Task[]): Tally {
    return new Tally(this.job, tasks, this.shelf, (note) => this.sayOnce(note));
  }

  private async round(crew: ShardCrew, job: Job, tally: Tally, phase?: string): Promise<Tally> {
    const hideProgress = showProgress(() => ({ ...tally.standing, phase }));
    await crew.round(job, tally.tasks, (attempt) => tally.add(attempt)).finally(hideProgress);
    return tally;
  }

  /** Also before an error, which a misreading may have caused. */
  private sayUnderstood(): void {
    const understood = this.best?.tally.understood;
    if (understood) say(understoodText(understood));
  }

  /** Each range of a file, in each pass, has the same to say of its layout. */
  private sayOnce(note: Remark): void {
    const gist = JSON.stringify([note.place?.file, note.problem]);
    if (!this.said.has(gist)) say(wordsOf(note));
    this.said.set(gist, note);
  }
}

function isOneShard({ problem, reading }: Job): boolean {
  return problem.objective === 'reach' && !reading.grouped;
}

async function tasksFor(job: Job, files: Range[], shards: number): Promise<Task[]> {
  if (isOneShard(job)) {
    say("edges in any order make one shard, since an item's must stay together; sort by item and use --grouped");
    return [{ index: 0, ranges: files }];
  }
  const total = sizeOf(files);
  const ranges: Range[] = [];
  for (const file of files) ranges.push(...(await cutFile(job, file, Math.round((shards * file.size) / total) || 1)));
  if (ranges.length === 1 && shards > 1) say(`${files[0].name} cannot be cut into shards; split it into files`);
  return taskForEach(ranges);
}

function withWholeFile(tasks: Task[], { path }: Range): Task[] {
  const ranges = tasks.flatMap((task) => task.ranges).filter((range) => range.path !== path || range.start === 0);
  return taskForEach(ranges.map((range) => (range.path === path ? { ...range, end: range.size } : range)));
}

function taskForEach(ranges: Range[]): Task[] {
  return ranges.map((range, index) => ({ index, ranges: [range] }));
}
