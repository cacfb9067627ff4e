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
import { checkDestinations, isStandardOutput, writeWhole } from '../destinations.js';
import { checkOutputName, formatOf, type OutputFlags } from '../flags/format.js';
import { planOptionsOf, spellPlanOption as spell } from '../flags/plan-flags.js';
import { filesAmong, Inputs } from '../input/inputs.js';
import { renderPlan } from '../output/plan.js';
import { ExplainedError, UsageError } from '../terminal/failure.js';
import { wordsOf } from '../terminal/remark.js';
import { counted, printable, say, wantsColor } from '../terminal/terminal.js';

interface PlanFlags extends OutputFlags {
  budget?: { amount: number; currency?: string };
  skipBadRows?: boolean;
}

const MOST_QUESTIONS = 4;

/** Each answer is a flag on a line of its own, with its meaning. */
function ask({ questions, objective }: Sheet): never {
  const isForAll = questions[0].place.column === undefined && questions[0].remedies.length > 1;
  for (const { code, place, problem, remedies } of questions.slice(0, isForAll ? 1 : MOST_QUESTIONS)) {
    say(
      wordsOf({ code, place, problem: `${problem.slice(0, problem.lastIndexOf('; say which: '))}; add one of these:` }),
    );
    const answers = remedies.map(({ roles }) => [spell('roles', roles), ROLES[(roles as [string, Role][])[0][1]]]);
    const width = Math.max(...answers.map(([flag]) => flag.length));
    process.stderr.write(answers.map(([flag, words]) => `  ${printable(flag.padEnd(width))}  ${words}\n`).join(''));
  }
  if (isForAll) say("a column that is unlike the others takes a --role of its own, such as 'COLUMN=ignore'");
  const open = questions.filter(({ place }) => place.column !== undefined).length;
  const message = `no plan yet: ${counted(open, 'column')} must be given a role or set aside (the sheet was read for --objective ${objective})`;
  throw new ExplainedError({ message, status: 1 });
}

export async function planFile(path: string | undefined, flags: PlanFlags): Promise<void> {
  const { output = '-', budget, skipBadRows } = flags;
  const format = formatOf(flags);
  if (format === 'jsonl' || format === 'npy')
    throw new UsageError('a plan is written as a table, .csv, .json or .xlsx');
  checkOutputName(flags);
  const paths = filesAmong([path ?? '-']);
  checkDestinations({ '--output': flags.output }, paths);
  const skipped: ReadError[] = [];
  const onBadRow = skipBadRows ? (error: ReadError) => skipped.push(error) : undefined;
  const options = { ...planOptionsOf(flags), budget: budget?.amount, currency: budget?.currency, onBadRow, spell };
  const sheet = await Inputs.with(paths, (inputs) => readSheet(() => inputs.open(), options as SheetOptions));
  for (const { message } of sheet.notes) say(message);
  for (const error of skipped.slice(0, 5)) say(`skipped ${wordsOf({ ...error, problem: error.reason })}`);
  if (skipped.length > 0) say(`skipped ${counted(skipped.length, 'bad row')} in all`);
  if (sheet.questions.length > 0) ask(sheet);
  const plan = planSheet(sheet, options as PlanOptions);
  for (const { message } of plan.notes.slice(sheet.notes.length)) say(message);
  writeWhole(output, await renderPlan(plan, format, isStandardOutput(output) && wantsColor(process.stdout)));
}
