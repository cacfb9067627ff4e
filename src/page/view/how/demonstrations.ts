// "How it works": a run to watch, the comparison and the race, on the plan's data, and a live stream.

import type { Algorithm } from 'allot';
import { ALGORITHM_NAMES, ENGINE_NAMES, type Method, type Outcome, type Report } from '../../model/protocol.js';
import type { Settings } from '../../model/settings.js';
import { byId, setText } from '../dom.js';
import { precise, whole } from '../format.js';
import { runJob, showStatus } from '../jobs.js';
import { clearCharts, plotLadder, plotValue } from './run-charts.js';
import { clearContests, showLive, showRace, showTrials } from './tables.js';

const ENDINGS = {
  watch: 'the run has ended',
  compare: 'the algorithms are compared',
  race: 'the engines have raced',
  live: 'the stream has ended',
};

const algorithm = byId<HTMLSelectElement>('algorithm');
const epsilon = byId<HTMLInputElement>('epsilon');
const paced = byId<HTMLInputElement>('paced');

let settings: Settings | undefined;

function clearRun(): void {
  clearCharts();
  setText('run-summary', '');
}

function showOutcome({ value, stats }: Outcome): void {
  plotValue(stats.items, value, stats.items);
  const held = `held at most ${whole(stats.peakRetained)} of ${whole(stats.items)} items`;
  setText('run-summary', `It reached ${precise(value)} on ${ENGINE_NAMES[stats.engine]}, and ${held}.`);
}

function show(report: Report): void {
  if (report.kind === 'trials') showTrials(report.trials);
  if (report.kind === 'race') showRace(report);
  if (report.kind === 'live') showLive(report);
  if (report.kind === 'outcome') showOutcome(report.outcome);
  if (report.kind !== 'frame') return;
  const { progress, total } = report;
  showStatus(`Item ${whole(progress.items)} of ${whole(total)}`, progress.items / total);
  plotValue(progress.items, progress.value, total);
  plotLadder(progress.rungs, settings?.terms.budget ?? 0);
}

async function demonstrate(task: keyof typeof ENDINGS): Promise<void> {
  if (!settings) return;
  const method: Method = {
    algorithm: algorithm.value as Algorithm,
    epsilon: epsilon.value === '' ? undefined : epsilon.valueAsNumber,
    paced: paced.checked,
  };
  if (task === 'watch') clearRun();
  setText('how-error', '');
  const ending = await runJob({ task, settings, method }, show);
  if (ending === 'done') showStatus(`Done: ${ENDINGS[task]}`, 1);
  if (typeof ending === 'object') setText('how-error', ending.text);
}

/** Undefined while there is no plan. Only one job runs at a time, and the plan's comes first. */
export function offerDemonstrations(planned: Settings | undefined): void {
  if (settings) {
    clearRun();
    clearContests();
    setText('how-error', '');
  }
  settings = planned;
  for (const id of Object.keys(ENDINGS)) byId<HTMLButtonElement>(id).disabled = !settings;
}

algorithm.append(...Object.entries(ALGORITHM_NAMES).map(([value, name]) => new Option(name, value)));
paced.checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
byId('method').addEventListener('submit', (event) => {
  event.preventDefault();
  demonstrate('watch');
});
for (const task of ['compare', 'race', 'live'] as const) byId(task).addEventListener('click', () => demonstrate(task));
