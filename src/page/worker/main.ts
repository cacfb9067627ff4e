// One job at a time: the page cancels a job by ending its worker.
import type { Job } from '../model/protocol.js';
import { compare } from './compare.js';
import { guess } from './guess/guess.js';
import { plan, preview } from './plan.js';
import { loadProblem, type Problem } from './problem.js';
import { race } from './race.js';
import { send } from './send.js';
import { checkTerms } from './terms.js';
import { watch } from './watch.js';
import { explain } from './wording.js';

const DEMONSTRATIONS = { watch, compare, race };

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  const { settings } = job;
  let problem: Problem | undefined;
  try {
    if (job.task === 'guess') {
      send({ kind: 'guess', guess: await guess(settings, job.mayChangeQuestion) });
    } else if (job.task === 'preview') {
      send({ kind: 'preview', inspection: await preview(settings) });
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
