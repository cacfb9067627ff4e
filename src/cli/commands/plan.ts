// "allot plan": the page's plan for a planner's sheet.

import {
  type PlanOptions,
  planSheet,
  type ReadError,
  ROLES,
  type Role,
  readSheet,
  type Sheet,
  type SheetOptions,
} from '../../io/index.js';
import { counted } from '../../io/wording.js';
import { printable } from '../../io/writers/grid.js';
import { checkDestinations, isStandardOutput, writeWhole } from '../destinations.js';
import { checkOutputName, formatOf, type OutputFlags } from '../flags/format.js';
import { planOptionsOf, spellPlanOption as spell } from '../flags/plan-flags.js';
import { spellFlag } from '../flags/spelling.js';
import { filesAmong, Inputs } from '../input/inputs.js';
import { statedLimitsOf } from '../job/problem.js';
import { countUnread, noneSkipped, saySkipped } from '../job/skipped.js';
import { renderPlan } from '../output/plan.js';
import { loadLimits } from '../side/side-tables.js';
import { InputError, UsageError, wordsOf } from '../terminal/failure.js';
import { say, wantsColor } from '../terminal/terminal.js';

interface PlanFlags extends OutputFlags, Pick<SheetOptions, 'decimal' | 'encoding'> {
  limit?: string[];
  onePer?: string[];
  limits?: string;
  budget?: { amount: number; currency?: string };
  skipBadRows?: boolean;
}

const MOST_QUESTIONS = 4;

/** Each answer is a flag on a line of its own, with its meaning. */
function ask({ questions, objective }: Sheet): never {
  const isForAll = questions[0].place.column === undefined && questions[0].remedies.length > 1;
  for (const { code, place, problem, remedies } of questions.slice(0, isForAll ? 1 : MOST_QUESTIONS)) {
    const cause = problem.slice(0, problem.lastIndexOf('; say which: '));
    say(wordsOf({ code, place, problem: `${cause}; add one of these:` }));
    const answers = remedies.map(({ roles }) => {
      const [[column, role]] = roles as [string, Role][];
      // A resource matters only with its limit, which gives the role too.
      return [role === 'use' ? spellFlag('limit', `${column}=MAX`) : spell('roles', roles), ROLES[role]];
    });
    const width = Math.max(...answers.map(([flag]) => flag.length));
    process.stderr.write(answers.map(([flag, words]) => `  ${printable(flag.padEnd(width))}  ${words}\n`).join(''));
  }
  if (isForAll) say("a column that is unlike the others takes a --role of its own, such as 'COLUMN=ignore'");
  const open = questions.filter(({ place }) => place.column !== undefined).length;
  const problem = `no plan yet: ${counted(open, 'column')} must be given a role or set aside (the sheet was read for --objective ${objective})`;
  throw new InputError(problem);
}

export async function planFile(path: string | undefined, flags: PlanFlags): Promise<void> {
  const { output = '-', budget, skipBadRows, decimal, encoding } = flags;
  const format = formatOf(flags);
  if (format === 'jsonl' || format === 'npy')
    throw new UsageError('a plan is written as a table, .csv, .json or .xlsx');
  checkOutputName(flags);
  const paths = filesAmong([path ?? '-']);
  checkDestinations({ '--output': flags.output }, [...paths, ...(flags.limits ? [flags.limits] : [])]);
  const listed = flags.limits === undefined ? undefined : await loadLimits(flags.limits, { decimal, encoding });
  const limits = statedLimitsOf({ ...flags, limits: listed });
  const skipped = noneSkipped();
  const onBadRow = skipBadRows ? (error: ReadError) => countUnread(skipped, error) : undefined;
  const options = {
    ...planOptionsOf(flags),
    budget: budget?.amount,
    currency: budget?.currency,
    limits,
    onBadRow,
    spell,
  };
  const sheet = await Inputs.with(paths, (inputs) => readSheet(() => inputs.open(), options as SheetOptions));
  for (const { message } of sheet.notes) say(message);
  saySkipped(skipped);
  if (sheet.questions.length > 0) ask(sheet);
  const plan = planSheet(sheet, options as PlanOptions);
  for (const { message } of plan.notes.slice(sheet.notes.length)) say(message);
  writeWhole(output, await renderPlan(plan, format, isStandardOutput(output) && wantsColor(process.stdout)));
}
