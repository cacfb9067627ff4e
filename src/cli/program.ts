import { Command, Option } from 'commander';
import { inspectFile } from './commands/inspect.js';
import { mergeFiles } from './commands/merge.js';
import { runObjective } from './commands/objective.js';
import { servePage } from './commands/page.js';
import { planFile } from './commands/plan.js';
import { threads, wholeNumber } from './flags/flag-values.js';
import { type CommandName, FLAGS, type Flag, isFlagOf, OBJECTIVES, SECTIONS } from './flags/flags.js';
import { PLAN_SECTIONS } from './flags/plan-flags.js';
import type { Flags } from './flags/settings.js';
import { type ObjectiveName, SUBCOMMANDS } from './flags/subcommands.js';
import { defaultCapOf } from './job/objectives.js';
import { work } from './parallel/worker.js';
import { UsageError } from './terminal/failure.js';
import { printable, withoutPasswords } from './terminal/terminal.js';

const PLAN_EXAMPLES = [
  "allot plan channels.xlsx --budget '$90,000'",
  "allot plan channels.xlsx --budget 1.2m --role 'Not to exceed=max-spend' --output plan.xlsx",
  'allot plan channels.xlsx --min-of-current 70% --max-of-current 130%',
];

const INSPECT_EXAMPLES = ['allot inspect plan.xlsx', 'allot inspect edges.csv --as reach --item channel'];

const MERGE_EXAMPLES = [
  'allot features part1.csv --budget 100 --snapshot 1.snap',
  'allot features part2.csv --budget 100 --snapshot 2.snap',
  'allot merge 1.snap 2.snap',
];

const WORKER_EXAMPLES = [
  'allot worker --redis redis://HOST:6379 --root /data --workers 8',
  'allot features /data/part*.csv --budget 100 --redis redis://HOST:6379',
];

export function createProgram(version: string): Command {
  const firstExamples = Object.values(SUBCOMMANDS).map(({ examples }) => examples[0]);
  const program = new Command('allot')
    .description('Decides how many units of each item to take, under a budget, in one pass over a stream.')
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(printable(withoutPasswords(text).replace(/^error:/, 'allot:'), '\n')),
    })
    .addHelpText(
      'after',
      `${listExamples([PLAN_EXAMPLES[0], ...firstExamples])}\n\n"allot <command> --help" lists the flags of a command.`,
    );

  for (const objective of [...OBJECTIVES, 'lines'] as const) addObjective(program, objective);

  const plan = program
    .command('plan')
    .summary("plan from a planner's sheet, in money")
    .description('Reads a sheet of channels as the page does, and asks about each column whose role is not certain.')
    .argument('[sheet]', 'CSV, .xlsx and more (default: standard input)')
    .addHelpText('after', listExamples(PLAN_EXAMPLES))
    .action(planFile);
  for (const [heading, flags] of Object.entries(PLAN_SECTIONS)) {
    for (const flag of Object.values(flags)) plan.addOption(optionOf(flag).helpGroup(`${heading}:`));
  }

  program
    .command('page')
    .summary('plan from a sheet in your browser')
    .description('Serves the page to this machine alone, and prints its address.')
    .argument('[sheet]', 'the page opens with this file')
    .option('--port <number>', 'default: any that is free', wholeNumber(0, 2 ** 16 - 1))
    .action(servePage);

  const inspect = program
    .command('inspect')
    .summary('show how a file is read')
    .description(
      'Shows what each subcommand would make of a file: its layout, its first rows and the role of each column.',
    )
    .argument('[file]', 'default: standard input')
    .addHelpText('after', listExamples(INSPECT_EXAMPLES))
    .action(inspectFile);
  addFlags(inspect, 'inspect');

  const merge = program
    .command('merge')
    .summary('combine the snapshots of several shards')
    .description('Gives one result for the inputs of several runs with --snapshot, which must share their options.')
    .argument('<snapshots...>', 'files that --snapshot wrote')
    .addHelpText('after', listExamples(MERGE_EXAMPLES))
    .action(mergeFiles);
  addFlags(merge, 'merge');

  program
    .command('worker')
    .summary('solve shards for runs with --redis')
    .description('Solves the shards of runs with --redis until it is stopped. Files must have the same paths here.')
    .requiredOption('--redis <url>', 'the Redis that holds the jobs (required)')
    .requiredOption('--root <folder>', 'read only the files below this folder (required)')
    .option('--workers <count>', 'shards to solve at one time', threads, 1)
    .addHelpText('after', listExamples(WORKER_EXAMPLES))
    .action(work);
  return program;
}

function addObjective(program: Command, objective: ObjectiveName): void {
  const { summary, input, examples } = SUBCOMMANDS[objective];
  const formats =
    objective === 'lines' ? 'text, with or without gzip' : 'CSV, JSON, .xlsx, Parquet, Arrow, .npy and more';
  const command = program
    .command(objective)
    .summary(summary)
    .description(`${summary[0].toUpperCase()}${summary.slice(1)}. ${input}`)
    .argument('[files...]', `${formats} (default: standard input)`)
    .addHelpText('after', listExamples(examples))
    .action((paths: string[], flags: Flags) => runObjective(objective, paths, flags));
  addFlags(command, objective, { cap: ` (default: ${defaultCapOf({ objective }) === 1 ? '1' : 'inf'})` });
  // It is still taken, so that its refusal can say what to do instead.
  if (objective === 'curves') command.options.find(({ long }) => long === '--start')?.hideHelp();
  if (objective !== 'lines') return;
  // Every other subcommand with --window has it, so "unknown option" would puzzle.
  command.addOption(new Option(FLAGS.timeColumn.usage).hideHelp()).on('option:time-column', () => {
    throw new UsageError(
      'a line of text has no columns, so "allot lines" has no --time-column; its --window is a number of lines, or on a pipe a time since they arrived',
    );
  });
}

/** `endings` add to the help of a flag what depends on the subcommand. */
function addFlags(command: Command, name: CommandName, endings: Record<string, string> = {}): void {
  for (const [heading, flags] of Object.entries(SECTIONS)) {
    for (const [key, flag] of Object.entries(flags)) {
      if (isFlagOf(name, key)) command.addOption(optionOf(flag, endings[key]).helpGroup(`${heading}:`));
    }
  }
}

function optionOf({ usage, help, parse, choices, preset, conflicts = [] }: Flag, ending = ''): Option {
  const option = new Option(usage, help + ending).conflicts([...conflicts]);
  if (parse) option.argParser(parse as (text: string, earlier: unknown) => unknown);
  if (choices) option.choices(choices);
  return preset === undefined ? option : option.default(preset);
}

function listExamples(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`;
}
