// Shows one run as it goes, and offers its result once it has ended.
import { ENGINE_NAMES, type Outcome, type Settings } from '../protocol.js';
import { showAllocation } from './allocation.js';
import { byId } from './dom.js';
import { download } from './download.js';
import { percent, precise, whole } from './format.js';
import { runJob, showStatus } from './jobs.js';
import { clearLadder, plotLadder } from './ladder-chart.js';
import { clearValues, plotValue } from './value-chart.js';

const FORMATS = ['csv', 'json'] as const;

function showFigure(id: string, figure: string, remark: string): void {
  byId(id).textContent = figure;
  byId(`${id}-remark`).textContent = remark;
}

function showOutcome({ allocation, value, used, upperBound, stats }: Outcome, budget: number): void {
  showFigure('value', precise(value), 'so far');
  showFigure('used', whole(used), `of a budget of ${whole(budget)}`);
  showFigure('held', whole(stats.peakRetained), `of ${whole(stats.items)} read`);
  if (upperBound === null) showFigure('proven', 'none', 'no bound applies here');
  else showFigure('proven', percent(upperBound > 0 ? value / upperBound : 1), 'of the optimum, at least');
  showAllocation(allocation);
}

function offerDownloads(outcome: Outcome | undefined): void {
  for (const format of FORMATS) {
    const button = byId<HTMLButtonElement>(`download-${format}`);
    button.disabled = !outcome;
    button.onclick = () => outcome && download(outcome, format);
  }
}

export function clearRun(): void {
  for (const id of ['value', 'used', 'held', 'proven']) showFigure(id, '–', '');
  clearValues();
  clearLadder();
  showAllocation([]);
  offerDownloads(undefined);
}

export async function showRun(settings: Settings): Promise<void> {
  clearRun();
  let latest: Outcome | undefined;
  const finished = await runJob({ task: 'run', settings }, (report) => {
    if (report.kind === 'outcome') {
      latest = report.outcome;
      showOutcome(latest, settings.budget);
    } else if (report.kind === 'frame') {
      const { progress, total } = report;
      showStatus(`Item ${whole(progress.items)} of ${whole(total)}`, progress.items / total);
      plotValue(progress.items, progress.value, total);
      plotLadder(progress.rungs, settings.budget);
    }
  });
  if (!finished || !latest) return;
  const { value, stats } = latest;
  showFigure('value', precise(value), `on ${ENGINE_NAMES[stats.engine]}`);
  plotValue(stats.items, value, stats.items);
  showStatus(`Done: ${whole(stats.items)} items from ${settings.file.name}`, 1);
  offerDownloads(latest);
}
