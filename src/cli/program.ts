import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { mergeFiles } from './commands/merge.js';
import { solve } from './commands/solve.js';
import { budgetFlags, engineFlag, group, inputFlags, outputFlags, runFlags, workersFlag } from './flags/flags.js';
import type { Flags } from './flags/settings.js';
import { SUBCOMMANDS } from './flags/subcommands.js';
import { defaultCapOf, type ObjectiveName } from './job/job.js';
import { work } from './parallel/worker.js';
import { printable, withoutPasswords } from './terminal/terminal.js';

const MERGE_EXAMPLES = [
  'allot features part1.csv --budget 100 --snapshot 1.snap',
  'allot features part2.csv --budget 100 --snapshot 2.snap',
  'allot merge 1.snap 2.snap',
];

const WORKER_EXAMPLES = [
  'allot worker --redis redis://HOST:6379 --root /data --workers 8',
  'allot features /data/part*.csv --budget 100 --redis redis://HOST:6379',
];

export function createProgram(): Command {
  // The bundle lies in dist/, one folder below the manifest.
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  const firstExamples = Object.values(SUBCOMMANDS).map(({ examples }) => examples[0]);
  const program = new Command('allot')
    .description('Decides how many units of each item to take, under a budget, in one pass over a stream.')
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(printable(withoutPasswords(text).replace(/^error:/, 'allot:'), '\n')),
    })
    .addHelpText('after', `${listExamples(firstExamples)}\n\n"allot <command> --help" lists the flags of a command.`);

  for (const objective of Object.keys(SUBCOMMANDS) as ObjectiveName[]) addObjective(program, objective);

  const merge = program
    .command('merge')
    .summary('combine the snapshots of several shards')
    .description('Gives one result for the inputs of several runs with --snapshot, which must share their options.')
    .argument('<snapshots...>', 'files that --snapshot wrote')
    .addHelpText('after', listExamples(MERGE_EXAMPLES))
    .action(mergeFiles);
  for (const option of [engineFlag(), ...outputFlags()]) merge.addOption(option);

  program
    .command('worker')
    .summary('solve shards for runs with --redis')
    .description('Solves the shards of runs with --redis until it is stopped. Files must have the same paths here.')
    .requiredOption('--redis <url>', 'the Redis that holds the jobs (required)')
    .requiredOption('--root <folder>', 'read only the files below this folder (required)')
    .addOption(workersFlag('shards to solve at one time').default(1))
    .addHelpText('after', listExamples(WORKER_EXAMPLES))
    .action(work);
  return program;
}

function addObjective(program: Command, objective: ObjectiveName): void {
  const { summary, input, objectiveFlags, columnFlags, examples } = SUBCOMMANDS[objective];
  const command = program
    .command(objective)
    .summary(summary)
    .description(`${summary[0].toUpperCase()}${summary.slice(1)}. ${input}`)
    .argument('[files...]', 'CSV, TSV, JSON, JSON Lines or .npy, gzipped or not (default: standard input)')
    .addHelpText('after', listExamples(examples))
    .action((paths: string[], flags: Flags) => solve(objective, paths, flags));
  const defaultCap = defaultCapOf(objective) === 1 ? '1' : 'inf';
  const options = [
    ...group('Problem', [...budgetFlags(defaultCap), ...objectiveFlags()]),
    ...group('Input (the layout is detected; these settle what is not)', [...columnFlags(), ...inputFlags()]),
    ...outputFlags(),
    ...runFlags(),
  ];
  for (const option of options) command.addOption(option);
}

function listExamples(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`;
}
