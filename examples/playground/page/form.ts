import type { Algorithm } from 'allot';
import { ALGORITHM_NAMES, type ObjectiveName, type Settings } from '../protocol.js';
import { byId } from './dom.js';
import { OBJECTIVE_HINTS, type Preset } from './samples.js';

export const form = byId<HTMLFormElement>('settings');

const objective = byId<HTMLSelectElement>('objective');
const algorithm = byId<HTMLSelectElement>('algorithm');
const input = (id: string): HTMLInputElement => byId(id);
const numberIn = (id: string): number | undefined => (input(id).value === '' ? undefined : input(id).valueAsNumber);

function showObjectiveFields(): void {
  byId('objective-hint').textContent = OBJECTIVE_HINTS[objective.value as ObjectiveName];
  for (const label of form.querySelectorAll<HTMLLabelElement>('[data-objective]')) {
    label.hidden = label.dataset.objective !== objective.value;
    // A hidden field that is invalid would block the form with no word of why.
    (label.control as HTMLInputElement).disabled = label.hidden;
  }
}

export function applyPreset(preset: Preset): void {
  objective.value = preset.objective;
  for (const id of ['budget', 'cap', 'scale', 'bandwidth', 'noise'] as const) input(id).value = `${preset[id] ?? ''}`;
  showObjectiveFields();
}

export function readSettings(file: File): Settings {
  return {
    file,
    objective: objective.value as ObjectiveName,
    algorithm: algorithm.value as Algorithm,
    budget: input('budget').valueAsNumber,
    cap: numberIn('cap'),
    epsilon: numberIn('epsilon'),
    scale: numberIn('scale'),
    bandwidth: numberIn('bandwidth'),
    noise: numberIn('noise'),
    paced: input('paced').checked,
  };
}

objective.append(...Object.keys(OBJECTIVE_HINTS).map((name) => new Option(name)));
algorithm.append(...Object.entries(ALGORITHM_NAMES).map(([value, name]) => new Option(name, value)));
objective.addEventListener('change', showObjectiveFields);
input('paced').checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
