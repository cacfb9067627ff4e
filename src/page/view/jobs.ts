// Runs one job at a time in a worker, and shows how it is going.
import type { Job, Message, Remark, Report } from '../model/protocol.js';
import { byId, setText } from './dom.js';

export type Ending = 'done' | 'cancelled' | 'replaced' | Remark;

const meter = byId<HTMLProgressElement>('progress');
const cancelButton = byId<HTMLButtonElement>('cancel');

/** One that has finished its job is kept, as the next edit then need not wait for a new one. */
let idle: Worker | undefined;
let stopCurrent: ((ending: Ending) => void) | undefined;
let focusBefore: EventTarget | null = null;

/** With no `share`, the meter shows only that work is going on. */
export function showStatus(text: string, share?: number): void {
  setText('status', text);
  if (share === undefined) meter.removeAttribute('value');
  else meter.value = share;
}

function setBusy(busy: boolean): void {
  if (!busy && document.activeElement === cancelButton && focusBefore instanceof HTMLElement) focusBefore.focus();
  cancelButton.disabled = !busy;
  byId('activity').classList.toggle('busy', busy);
  // Screen readers then announce the last status, and not every frame.
  byId('status').ariaBusy = String(busy);
}

export function dropJob(): void {
  stopCurrent?.('replaced');
}

function cancelJob(): void {
  if (!stopCurrent) return;
  stopCurrent('cancelled');
  showStatus('Cancelled', 0);
}

/** Ends the job before it. */
export function runJob(job: Job, onReport: (report: Report) => void): Promise<Ending> {
  dropJob();
  showStatus(`Reading ${job.settings.file.name}`);
  setBusy(true);
  const worker = idle ?? new Worker('worker/main.js', { type: 'module' });
  idle = undefined;

  return new Promise((resolve) => {
    const stop = (ending: Ending): void => {
      worker.onmessage = null;
      worker.onerror = null;
      if (ending === 'done') idle = worker;
      else worker.terminate();
      if (typeof ending === 'object') showStatus('Stopped by an error', 0);
      stopCurrent = undefined;
      setBusy(false);
      resolve(ending);
    };
    stopCurrent = stop;
    worker.onerror = ({ message }) => stop({ text: message ?? 'Part of this page did not load. Are you offline?' });
    worker.onmessage = ({ data: message }: MessageEvent<Message>) => {
      if (message.kind === 'done') stop('done');
      else if (message.kind === 'failed') stop(message.remark);
      else if (message.kind === 'status') showStatus(message.text, message.share);
      else onReport(message);
    };
    worker.postMessage(job);
  });
}

cancelButton.addEventListener('click', cancelJob);
cancelButton.addEventListener('focus', ({ relatedTarget }) => {
  focusBefore = relatedTarget;
});
addEventListener('keydown', ({ key }) => key === 'Escape' && cancelJob());
