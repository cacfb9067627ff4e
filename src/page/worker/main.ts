// One job at a time: the page cancels a job by ending its worker.
import { type ReadError, readSheet, sheetProblem } from 'allot/io';
import { spell } from '../model/controls.js';
import { type Job, send } from '../model/protocol.js';
import { compare } from './compare.js';
import { live } from './live.js';
import { plan } from './plan.js';
import { race } from './race.js';
import { watch } from './watch.js';
import { explain, remarkOf } from './wording.js';

const DEMONSTRATIONS = { watch, compare, race };

async function run(job: Job): Promise<void> {
  if (job.task === 'live') return live();
  const { file, reading, terms } = job.settings;
  const skipped: ReadError[] = [];
  const onBadRow = reading.skipBadRows ? (error: ReadError) => skipped.push(error) : undefined;
  const sheet = await readSheet({ name: file.name, source: file }, { ...reading, onBadRow, spell });
  if (job.task !== 'plan') {
    const problem = sheetProblem(sheet, terms);
    Object.assign(problem.options, { algorithm: job.method.algorithm, epsilon: job.method.epsilon });
    return DEMONSTRATIONS[job.task](problem, job.method);
  }
  const { objective, columns, roles, rows, sheets, currency } = sheet;
  send({ kind: 'preview', preview: { objective, columns, roles, rows, sheet: sheet.sheet, sheets, currency } });
  for (const note of sheet.notes) send({ kind: 'remark', remark: remarkOf(note) });
  if (skipped.length > 0) {
    const text = `Faulty rows skipped: ${skipped.length}. The first: ${skipped[0].message.replace(/;[^;]*$/, '')}`;
    send({ kind: 'remark', remark: { text, urgent: true } });
  }
  plan(sheet, terms);
}

addEventListener('message', ({ data: job }: MessageEvent<Job>) =>
  run(job).then(
    () => send({ kind: 'done' }),
    (error) => send({ kind: 'failed', remark: explain(error) }),
  ),
);
