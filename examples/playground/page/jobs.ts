// Runs one job at a time in a worker, and shows how it is going.
import type { Job, Message, Report } from '../protocol.js';
import { byId, element } from './dom.js';

const meter = byId<HTMLProgressElement>('progress');
const cancelButton = byId<HTMLButtonElement>('cancel');

let stopCurrent: (() => void) | undefined;

/** With no `share`, the meter shows only that work is going on. */
export function showStatus(text: string, share?: number): void {
  byId('status').textContent = text;
  if (share === undefined) meter.removeAttribute('value');
  else meter.value = share;
}

export function showFailure(text: string): void {
  byId('error').textContent = text;
  byId('error').scrollIntoView({ block: 'nearest' });
  showStatus('Stopped by an error', 0);
}

function setBusy(busy: boolean): void {
  if (!busy && document.activeElement === cancelButton) byId('run').focus();
  cancelButton.disabled = !busy;
  // Screen readers then announce the last status, and not every frame.
  byId('status').ariaBusy = String(busy);
}

function addNote(text: string): void {
  const notes = byId('notes');
  if (![...notes.children].some((note) => note.textContent === text)) notes.append(element('li', text));
}

export function cancelJob(): void {
  if (!stopCurrent) return;
  stopCurrent();
  showStatus('Cancelled', 0);
}

/** Cancels the job before it. Resolves to whether this one ran to its end. */
export function runJob(job: Job, onReport: (report: Report) => void): Promise<boolean> {
  stopCurrent?.();
  byId('error').textContent = '';
  byId('notes').replaceChildren();
  showStatus(`Reading ${job.settings.file.name}`);
  setBusy(true);

  return new Promise((resolve) => {
    const worker = new Worker('worker.js', { type: 'module' });
    const stop = (finished = false): void => {
      worker.onmessage = null;
      worker.terminate();
      stopCurrent = undefined;
      setBusy(false);
      resolve(finished);
    };
    const fail = (text: string): void => {
      stop();
      showFailure(text);
    };
    stopCurrent = stop;
    worker.onerror = ({ message }) =>
      fail(message ?? "The worker could not start: is the page's server still running?");
    worker.onmessage = ({ data: message }: MessageEvent<Message>) => {
      if (message.kind === 'done') stop(true);
      else if (message.kind === 'failed') fail(message.text);
      else if (message.kind === 'status') showStatus(message.text, message.share);
      else if (message.kind === 'note') addNote(message.text);
      else onReport(message);
    };
    worker.postMessage(job);
  });
}

cancelButton.addEventListener('click', cancelJob);
addEventListener('keydown', ({ key }) => key === 'Escape' && cancelJob());
