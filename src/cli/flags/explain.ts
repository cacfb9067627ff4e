// Any failure, in the words of the flags.
import { CommanderError } from 'commander';
import { ClusterError } from '../../cluster/redis.js';
import { AllotError } from '../../index.js';
import { ReadError } from '../../io/index.js';
import { badInput, badUsage, type Explained, Failure, remarkOfFinding } from '../terminal/failure.js';
import { FLAGS } from './flags.js';
import { flagForLibrary, spellFlag } from './spelling.js';

/** What to say of an error, and the exit status. One that nobody expected is thrown on, with its stack trace. */
export function explain(error: unknown): Explained {
  if (error instanceof Failure) return error.explained;
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? { status: 0 } : badUsage();
  if (error instanceof ReadError) return badInput(remarkOfFinding(error));
  if (error instanceof ClusterError) return badInput({ code: 'cluster', problem: error.message });
  if (error instanceof AllotError) return explainLibrary(error);
  throw error;
}

function explainLibrary({ code, option, message, problem, given }: AllotError): Explained {
  if (code === 'engine') return badInput({ code, problem: `${problem}; use --engine ts` });
  if (code === 'option' && given !== undefined) return explainPaper(given, option);
  const flag = code === 'option' && option !== undefined ? flagForLibrary(option) : undefined;
  if (flag === undefined) return badInput({ code, problem: message });
  return (FLAGS[flag].to === 'file' ? badInput : badUsage)({ code, problem: `${spellFlag(flag)}: ${message}` });
}

/** The paper's algorithms refuse what the paper's problem has no place for. */
function explainPaper(algorithm: unknown, option = ''): Explained {
  const terms: Record<string, string | undefined> = {
    cost: 'costs',
    min: 'floors',
    groups: 'groups',
    limits: 'limits',
    algorithm: 'facility over all rows (it needs --reference or --sample)',
  };
  const what = terms[option] ?? spellFlag(flagForLibrary(option) ?? option);
  const problem = `${spellFlag('algorithm', algorithm)} is the paper's, and has no ${what}; use --algorithm auto`;
  return badUsage({ code: 'option', problem });
}
