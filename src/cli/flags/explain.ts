// Any failure, in the words of the flags.
import { CommanderError } from 'commander';
import { ClusterError } from '../../cluster/redis.js';
import { AllotError } from '../../index.js';
import { ReadError } from '../../io/index.js';
import { type Explained, ExplainedError, InputError, UsageError } from '../terminal/failure.js';
import { remarkOfFinding } from '../terminal/remark.js';
import { FLAGS } from './flags.js';
import { flagForLibrary, spellFlag } from './spelling.js';

const BAD_INPUT = 1;
const BAD_USAGE = 2;

/** What to say of an error, and the exit status. One that nobody expected is thrown on, with its stack trace. */
export function explain(error: unknown): Explained {
  if (error instanceof ExplainedError) return error.explained;
  // Commander has printed its own message.
  if (error instanceof CommanderError) return { status: error.exitCode === 0 ? 0 : BAD_USAGE };
  if (error instanceof UsageError) return { remark: { code: 'usage', problem: error.message }, status: BAD_USAGE };
  if (error instanceof InputError) return { remark: error.remark, status: BAD_INPUT };
  if (error instanceof ReadError) return { remark: remarkOfFinding(error), status: BAD_INPUT };
  if (error instanceof ClusterError) return { remark: { code: 'cluster', problem: error.message }, status: BAD_INPUT };
  if (error instanceof AllotError) return explainLibrary(error);
  throw error;
}

function explainLibrary({ code, option, message, problem, given }: AllotError): Explained {
  if (code === 'engine') return { remark: { code, problem: `${problem}; use --engine ts` }, status: BAD_INPUT };
  if (code === 'option' && given !== undefined) return explainPaper(given, option);
  const flag = code === 'option' && option !== undefined ? flagForLibrary(option) : undefined;
  if (flag === undefined) return { remark: { code, problem: message }, status: BAD_INPUT };
  const status = FLAGS[flag].to === 'file' ? BAD_INPUT : BAD_USAGE;
  return { remark: { code, problem: `${spellFlag(flag)}: ${message}` }, status };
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
  return { remark: { code: 'option', problem }, status: BAD_USAGE };
}
