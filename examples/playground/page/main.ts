// Connects the controls to the jobs.
import type { Settings } from '../protocol.js';
import { clearContests, showRace, showTrials } from './contests.js';
import { byId } from './dom.js';
import { applyPreset, form, readSettings } from './form.js';
import { cancelJob, runJob, showFailure, showStatus } from './jobs.js';
import { clearRun, showRun } from './run-view.js';
import { fetchSample, SAMPLES } from './samples.js';

const OWN_FILE_BUDGET = 20;

const picker = byId<HTMLInputElement>('file');
const sampleButtons = [...form.querySelectorAll<HTMLInputElement>('[name=sample]')];

/** The file last chosen. A sample may still be on its way. */
let chosen: Promise<File>;

async function start(show: (settings: Settings) => Promise<void>): Promise<void> {
  const wanted = chosen;
  try {
    const file = await wanted;
    if (wanted !== chosen) return;
    if (form.reportValidity()) return await show(readSettings(file));
    cancelJob();
    showStatus('A setting needs mending', 0);
  } catch (error) {
    showFailure((error as Error).message);
  }
}

function contest(task: 'compare' | 'race'): Promise<void> {
  return start(async (settings) => {
    const finished = await runJob({ task, settings }, (report) => {
      if (report.kind === 'trials') showTrials(report.trials);
      if (report.kind === 'race') showRace(report);
    });
    if (finished) showStatus(task === 'race' ? 'Done: the engines have raced' : 'Done: the algorithms are compared', 1);
  });
}

function choose(file: Promise<File>, ownName?: string): void {
  chosen = file;
  byId('file-name').textContent = ownName ?? 'Drop or choose a file';
  byId('drop').classList.toggle('chosen', ownName !== undefined);
  cancelJob();
  showStatus('Loading');
  clearRun();
  clearContests();
}

function chooseSample(name: string): Promise<void> {
  choose(fetchSample(name));
  applyPreset(SAMPLES[name]);
  return start(showRun);
}

async function chooseFile(file: File | undefined): Promise<void> {
  if (!file) return;
  choose(Promise.resolve(file), file.name);
  for (const button of sampleButtons) button.checked = false;
  const finished = await runJob({ task: 'guess', settings: readSettings(file) }, (report) => {
    if (report.kind === 'guess') applyPreset({ objective: report.objective, budget: OWN_FILE_BUDGET });
  });
  if (finished) await start(showRun);
}

for (const button of sampleButtons) button.addEventListener('change', () => chooseSample(button.value));
picker.addEventListener('change', () => {
  chooseFile(picker.files?.[0]);
  // Else the same file, once mended, could not be chosen again.
  picker.value = '';
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    byId('drop').classList.toggle('hovered', type === 'dragover');
    if (type === 'drop') chooseFile(event.dataTransfer?.files[0]);
  });
}
form.addEventListener('submit', (event) => {
  event.preventDefault();
  clearContests();
  // On a phone the results are below the form.
  if (byId('value').getBoundingClientRect().top > form.getBoundingClientRect().bottom) byId('results').scrollIntoView();
  start(showRun);
});
for (const task of ['compare', 'race'] as const) byId(task).addEventListener('click', () => contest(task));

chooseSample(sampleButtons.find((button) => button.checked)?.value ?? 'flights');
