// Completes a job with all that has to be read before the run can start.

import { columnsIn } from '../../io/rows/limits.js';
import { budgetsOf, type Flags } from '../flags/settings.js';
import type { Inputs } from '../input/inputs.js';
import { ItemLookup, type Term } from '../job/item-table.js';
import type { Job } from '../job/job.js';
import { packRows } from '../job/packed.js';
import { statedLimitsOf } from '../job/problem.js';
import { Matcher, noteUnmatched } from '../job/unmatched.js';
import { amountFor, resolveBudgets } from '../side/budgets.js';
import { loadQuery, loadReference, type SideRows, sampleRows } from '../side/side-rows.js';
import { loadGroups, loadItemTable, loadLimits, loadRowWeights, loadTargetWeights } from '../side/side-tables.js';
import { loadStart } from '../side/start.js';
import type { SavedRun } from '../stored/checkpoint.js';
import { UsageError } from '../terminal/failure.js';
import { say } from '../terminal/terminal.js';

const SAMPLE_ROWS = 2000;

export async function prepare(job: Job, inputs: Inputs, flags: Flags, saved?: SavedRun): Promise<void> {
  const { problem, reading } = job;
  const readsAgain =
    problem.algorithm === 'twoPass' || (problem.passes ?? 1) > 1 || saved?.pass || flags.members !== undefined;
  if (flags.limits !== undefined) problem.limits = await loadLimits(flags.limits, reading);
  await prepareTerms(job, flags);
  if (flags.groups !== undefined) problem.groups = await loadGroups(flags.groups, reading);
  problem.terms = termsStatedBy(job);
  problem.groupMin = flags.groupMin && amountFor(job, '--group-min', flags.groupMin);
  problem.groupMax = flags.groupMax && amountFor(job, '--group-max', flags.groupMax);
  checkTerms(job, flags);
  if ((problem.passes ?? 1) > 1 && problem.algorithm !== 'auto') {
    say('--passes was ignored: only --algorithm auto uses it');
    problem.passes = undefined;
  }
  if (readsAgain) await inputs.makeRereadable();

  if (problem.objective === 'facility') await prepareFacility(job, inputs, flags, saved);
  else if (flags.weights !== undefined) problem.weights = await loadTargetWeights(flags.weights, reading);
  if (flags.query !== undefined) {
    const { vectors, columns } = await loadQuery(flags.query, job);
    problem.query = packRows(vectors);
    reading.columns ??= columns;
  }
  if (flags.start !== undefined) problem.start = await loadStart(flags.start, job, inputs);

  const budgets = await resolveBudgets(budgetsOf(flags), flags.budgets ? '--budgets' : '--budget', job, inputs);
  problem.budget = Math.max(...budgets);
  problem.budgets = flags.budgets && budgets;
}

/** A limit's column is that of --items if it has one, and else the input's. */
async function prepareTerms(job: Job, { items }: Flags): Promise<void> {
  const limits = statedLimitsOf(job.problem);
  const purposes = ['use', 'per'] as const;
  const terms = purposes.flatMap((purpose) => columnsIn(limits, purpose).map((name) => `${purpose}:${name}` as const));
  const table = items === undefined ? undefined : await loadItemTable(items, job.reading, terms);
  if (table) job.tables = [table];
  for (const purpose of purposes) {
    const columns = columnsIn(limits, purpose).filter((name) => !table?.terms[`${purpose}:${name}`]);
    if (columns.length > 0) job.reading[`${purpose}Columns`] = columns;
  }
}

function termsStatedBy({ reading, tables = [] }: Job): Term[] | undefined {
  const terms = (['cost', 'min', 'group', 'score'] as const).filter(
    (term) => reading[`${term}Column`] !== undefined || tables.some((table) => term in table.terms),
  );
  return terms.length > 0 ? terms : undefined;
}

/** A flag that would do nothing is refused: its user believes in a limit that is not there. */
function checkTerms({ problem }: Job, flags: Flags): void {
  const { terms = [], groups, groupMin, groupMax, scoreWeight } = problem;
  const limit = groups ? '--groups' : groupMin !== undefined ? '--group-min' : groupMax !== undefined && '--group-max';
  if (limit && !terms.includes('group')) {
    throw new UsageError(`${limit} needs the items' groups: give --group-column, or a group column in --items`);
  }
  if (!limit && terms.includes('group')) say('the groups have no limits; see --group-min, --group-max and --groups');
  for (const [flag, name, column, forAll] of [
    ['--group-min', 'min', 1, groupMin],
    ['--group-max', 'max', 2, groupMax],
  ] as const) {
    if (forAll === undefined || !groups?.some((row) => row[column] !== null)) continue;
    const both = `${flag} and the ${name} column of ${flags.groups}`;
    throw new UsageError(`${both} set the same limit; list every group there`);
  }
  if (flags.query !== undefined && terms.includes('score')) {
    throw new UsageError(`--query and the score column of ${flags.items} both give a score; drop one of them`);
  }
  if (scoreWeight !== undefined && flags.query === undefined && !terms.includes('score')) {
    throw new UsageError('--score-weight needs a score: give --query, --score-column, or a score column in --items');
  }
}

async function prepareFacility(job: Job, inputs: Inputs, flags: Flags, saved?: SavedRun): Promise<void> {
  const { problem, reading } = job;
  const weights = flags.weights === undefined ? undefined : await loadRowWeights(flags.weights, reading);
  if (problem.similarity === 'precomputed') {
    // The rows to represent are the columns of the input, which have no ids.
    if (weights?.ids)
      throw new UsageError('--weights takes no ids with --similarity precomputed, but a row for each column');
    problem.referenceWeights = weights?.terms.weight as number[] | undefined;
    return;
  }
  let reference: SideRows | undefined;
  if (flags.reference !== undefined) {
    reference = await loadReference(flags.reference, job);
    if (weights) requireMatch({ ...job, tables: [weights] }, reference);
  } else {
    if (weights) job.tables = [...(job.tables ?? []), weights];
    // A checkpoint from the time when a sample was the default goes on with that sample.
    const wantsSample = (flags.sample ?? flags.seed ?? saved?.settings.reference) !== undefined;
    if (wantsSample) reference = await sampleRows(inputs, job, flags.sample ?? SAMPLE_ROWS, flags.seed ?? 0);
  }
  if (!reference) {
    if (weights) problem.terms = [...(problem.terms ?? []), 'weight'];
    return;
  }
  const { items, columns } = reference;
  // An input with no rows has no sample, and any reference gives it the same empty result.
  problem.reference = packRows(items.length > 0 ? items.map(({ vector }) => vector) : [[1]]);
  reading.columns = columns;
  if (!weights || items.length === 0) return;
  const lookup = new ItemLookup(weights);
  problem.referenceWeights = items.map((item) => Number(weights.terms.weight?.[lookup.rowOf(item) ?? -1] ?? 1));
}

function requireMatch(job: Job, { items, rows }: SideRows): void {
  const matcher = new Matcher(job);
  matcher.match(items);
  noteUnmatched(job, matcher.seen(rows), 'the reference');
}
