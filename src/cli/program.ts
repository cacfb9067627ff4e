import { Command, Option } from 'commander';
import { printable } from '../io/writers/grid.js';
import { inspectFile } from './commands/inspect.js';
import { mergeFiles } from './commands/merge.js';
import { runObjective } from './commands/objective.js';
import { servePage } from './commands/page.js';
import { planFile } from './commands/plan.js';
import { threads, wholeNumber } from './flags/flag-values.js';
import { FLAGS, type Flag, isFlagOf, SECTIONS, type Sections } from './flags/flags.js';
import { PLAN_SECTIONS } from './flags/plan-flags.js';
import type { Flags } from './flags/settings.js';
import { OBJECTIVES, type ObjectiveName, SUBCOMMANDS } from './flags/subcommands.js';
import { defaultCapOf } from './job/objectives.js';
import { work } from './parallel/worker.js';
import { UsageError } from './terminal/failure.js';
import { withoutPasswords } from './terminal/terminal.js';

const STREAMING = [...OBJECTIVES, 'lines'] as const;
const FILES = ['[files...]', 'CSV, JSON, .xlsx, Parquet, Arrow, .npy and more (default: standard input)'] as const;

export function createProgram(version: string): Command {
  const examples = listExamples((['plan', ...STREAMING] as const).map((name) => SUBCOMMANDS[name].examples[0]));
  const program = new Command('allot')
    .description('Decides how many units of each item to take, under a budget, in one pass over a stream.')
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(printable(withoutPasswords(text).replace(/^error:/, 'allot:'), '\n')),
    })
    .addHelpText('after', `${examples}\n\n"allot <command> --help" lists the flags of a command.`);

  for (const objective of STREAMING) addObjective(program, objective);
  addFlags(addCommand(program, 'plan'), PLAN_SECTIONS).action(planFile);
  addCommand(program, 'page')
    .option('--port <number>', 'default: any that is free', wholeNumber(0, 2 ** 16 - 1))
    .action(servePage);
  addFlags(addCommand(program, 'inspect'), SECTIONS).action(inspectFile);
  addFlags(addCommand(program, 'merge'), SECTIONS).action(mergeFiles);
  addCommand(program, 'worker')
    .requiredOption('--redis <url>', 'the Redis that holds the jobs (required)')
    .requiredOption('--root <folder>', 'read only the files below this folder (required)')
    .option('--workers <count>', 'shards to solve at one time', threads, 1)
    .action(work);
  return program;
}

function addCommand(program: Command, name: keyof typeof SUBCOMMANDS): Command {
  const { summary, about, argument, examples } = SUBCOMMANDS[name];
  const command = program.command(name).summary(summary).description(about);
  if (argument) command.argument(...argument);
  return command.addHelpText('after', listExamples(examples));
}

function addObjective(program: Command, objective: ObjectiveName): void {
  const { summary, about, argument } = SUBCOMMANDS[objective];
  const command = addCommand(program, objective).description(
    `${summary[0].toUpperCase()}${summary.slice(1)}. ${about}`,
  );
  if (!argument) command.argument(...FILES);
  addFlags(command, SECTIONS).action((paths: string[], flags: Flags) => runObjective(objective, paths, flags));
  for (const option of command.options) {
    if (option.long === '--cap') option.description += ` (default: ${defaultCapOf({ objective }) === 1 ? 1 : 'inf'})`;
    // It is still taken, so that its refusal can say what to do instead.
    if (option.long === '--start' && objective === 'curves') option.hideHelp();
  }
  if (objective !== 'lines') return;
  // Every other subcommand with --window has it, so "unknown option" would puzzle.
  command.addOption(new Option(FLAGS.timeColumn.usage).hideHelp()).on('option:time-column', () => {
    const cause = 'a line of text has no columns, so "allot lines" has no --time-column';
    throw new UsageError(`${cause}; its --window is a number of lines, or on a pipe a time since they arrived`);
  });
}

function addFlags(command: Command, sections: Sections): Command {
  for (const [heading, flags] of Object.entries(sections)) {
    const own = Object.keys(flags).filter((name) => sections === PLAN_SECTIONS || isFlagOf(command.name(), name));
    for (const name of own) command.addOption(optionOf(flags[name]).helpGroup(`${heading}:`));
  }
  return command;
}

function optionOf({ usage, help, parse, repeats, choices, preset, conflicts = [] }: Flag): Option {
  const option = new Option(usage, help).conflicts([...conflicts]);
  const read = (parse ?? String) as (text: string, earlier?: unknown) => unknown;
  if (repeats) option.argParser((text, earlier: unknown[] = []) => [...earlier, read(text)]);
  else if (parse) option.argParser(read);
  if (choices) option.choices(choices);
  return preset === undefined ? option : option.default(preset);
}

function listExamples(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`;
}
