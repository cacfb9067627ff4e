import { setFlagsFromString } from 'node:v8';

/** V8 enlarges its young generation as a run goes on. Rows die at once, so that would only cost 30 MB. */
export function keepYoungGenerationSmall(): void {
  if (process.versions.bun || process.versions.deno) return;
  setFlagsFromString('--semi-space-growth-factor=1');
}
