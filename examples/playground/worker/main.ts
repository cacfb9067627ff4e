// One job for each worker: the page cancels a job by ending its worker.
import { AllotError } from 'allot';
import type { Job } from '../protocol.js';
import { compare } from './compare.js';
import { guessObjective, loadProblem, type Problem } from './problem.js';
import { race } from './race.js';
import { send } from './send.js';
import { watch } from './watch.js';

const TASKS = { run: watch, compare, race };

function explain(error: unknown, problem: Problem | undefined): string {
  if (!(error instanceof Error)) return String(error);
  if (!(error instanceof AllotError) || error.position === undefined || !problem) return error.message;
  return `${problem.locate(error.position, error.column)}: ${error.message.replace(/^item \d+: /, '')}`;
}

addEventListener('message', async ({ data: { task, settings } }: MessageEvent<Job>) => {
  let problem: Problem | undefined;
  try {
    if (task === 'guess') {
      send({ kind: 'guess', objective: await guessObjective(settings.file) });
    } else {
      problem = await loadProblem(settings);
      await TASKS[task](problem, settings);
    }
    send({ kind: 'done' });
  } catch (error) {
    send({ kind: 'failed', text: explain(error, problem) });
  }
});
