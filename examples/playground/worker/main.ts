// One job at a time: the page cancels a job by ending its worker.
import { AllotError } from 'allot';
import { ReadError } from 'allot/io';
import type { Job, Remark } from '../model/protocol.js';
import { compare } from './compare.js';
import { guess } from './guess.js';
import { plan, preview } from './plan.js';
import { loadProblem, type Problem } from './problem.js';
import { race } from './race.js';
import { send } from './send.js';
import { checkTerms } from './terms.js';
import { watch } from './watch.js';

const DEMONSTRATIONS = { watch, compare, race };

function explain(error: unknown, problem: Problem | undefined): Remark {
  if (error instanceof ReadError) return { text: error.message, remedies: error.remedies };
  if (error instanceof DOMException && /^Not(Readable|Found)Error$/.test(error.name)) {
    return { text: 'The file has changed or moved since it was opened. Open it again.' };
  }
  if (!(error instanceof Error)) return { text: String(error) };
  if (!(error instanceof AllotError) || error.position === undefined || !problem) return { text: error.message };
  return { text: `${problem.locate(error.position, error.column)}: ${error.message.replace(/^item \d+: /, '')}` };
}

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  const { settings } = job;
  let problem: Problem | undefined;
  try {
    if (job.task === 'guess') {
      send({ kind: 'guess', guess: await guess(settings, job.mayChangeQuestion) });
    } else if (job.task === 'plan') {
      send({ kind: 'preview', inspection: await preview(settings) });
      problem = await loadProblem(settings);
      plan(problem, settings);
    } else {
      problem = await loadProblem(settings);
      checkTerms(problem.listing.entries, problem.options.budget);
      const { algorithm, epsilon } = job.method;
      Object.assign(problem.options, { algorithm, epsilon });
      await DEMONSTRATIONS[job.task](problem, job.method);
    }
    send({ kind: 'done' });
  } catch (error) {
    send({ kind: 'failed', remark: explain(error, problem) });
  }
});
