import type { ObjectiveName, Settings } from '../protocol.js';

export type Preset = Pick<Settings, 'objective' | 'budget' | 'cap' | 'scale' | 'bandwidth' | 'noise'>;

export const SAMPLES: Record<string, Preset> = {
  flights: { objective: 'reach', budget: 50, cap: 10, scale: 0.00002 },
  digits: { objective: 'features', budget: 36, bandwidth: 40, noise: 25600 },
  curves: { objective: 'curves', budget: 500, cap: 100 },
};

export const OBJECTIVE_HINTS: Record<ObjectiveName, string> = {
  reach: 'Most targets reached. Rows: item, target, weight.',
  curves: 'Spend along response curves. Rows: id, max, half, shape.',
  features: 'Cover every feature. Rows: numbers from 0 up.',
  facility: 'Stand in for all the rows. Rows: numbers.',
  diversity: 'Pick rows that differ. Rows: numbers.',
  design: 'Pick the most telling experiments. Rows: numbers.',
};

export async function fetchSample(name: string): Promise<File> {
  const response = await fetch(`data/${name}.csv`).catch(() => undefined);
  if (!response?.ok) throw new Error(`${name}.csv could not be loaded: is the page's server still running?`);
  return new File([await response.blob()], `${name}.csv`);
}
