// Audience sizes from a column of the file.
import { readVectors, type Understood } from 'allot/io';
import { spell } from '../model/controls.js';
import type { Settings } from '../model/settings.js';

/** Reads the file again, as rows of one number each that are named by their audience. */
export async function readSizes(settings: Settings, understood: Understood | undefined): Promise<Map<string, number>> {
  const { file, reading, sizeColumn } = settings;
  const sizes = new Map<string, number>();
  if (sizeColumn === undefined || !understood) return sizes;
  const id = understood.columns.find(({ role }) => role === 'target')?.number ?? 1;
  const ignore = understood.columns.map(({ number }) => number).filter((at) => at !== id && at !== sizeColumn);
  const { sheet, skipLines, encoding, comments, quotes } = reading;
  const { delimiter, decimal, header } = { ...understood.layout, ...reading };
  const dialect = { sheet, skipLines, encoding, comments, quotes, delimiter, decimal, header };
  const rows = readVectors({ name: file.name, source: file }, { ...dialect, id, ignore, keep: [sizeColumn], spell });
  for await (const row of rows) {
    const name = `${row.id}`.normalize();
    const [size] = row.vector as Float64Array;
    if (size < 0) throw new Error(`${rows.locate(row)}: the size of “${name}” is below 0.`);
    if (size !== (sizes.get(name) ?? size)) {
      throw new Error(`${rows.locate(row)}: “${name}” has the size ${size} here, and ${sizes.get(name)} above.`);
    }
    sizes.set(name, size);
  }
  return sizes;
}
