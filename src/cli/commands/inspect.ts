// "allot inspect": how a file would be read, without solving anything.

import {
  type ColumnUse,
  INPUT_FORMATS,
  type InputKind,
  type Inspection,
  inspect,
  type Understood,
} from '../../io/index.js';
import { printable } from '../../io/writers/grid.js';
import { writeWhole } from '../destinations.js';
import type { InspectFlags } from '../flags/settings.js';
import { spellReadOption } from '../flags/spelling.js';
import { filesAmong, Inputs } from '../input/inputs.js';
import { readOptionsOf } from '../job/job.js';
import { inputKindOf } from '../job/objectives.js';
import { align } from '../output/table.js';
import { InputError } from '../terminal/failure.js';
import { jobFrom } from './job-of.js';

const COMMANDS: Record<InputKind, string> = {
  reach: 'reach',
  curves: 'curves',
  vectors: 'features, facility, diversity, design',
};

const SHOWN_COLUMNS = 8;
const CELL_WIDTH = 20;

/** Without --as it shows the reading of every subcommand, since only the user knows which is meant. */
export async function inspectFile(path: string | undefined, flags: InspectFlags): Promise<void> {
  const kinds = flags.as ? [inputKindOf(flags.as)] : (Object.keys(COMMANDS) as InputKind[]);
  const job = jobFrom(flags.as ?? 'reach', flags);
  const readings = await Inputs.with(filesAmong([path ?? '-']).slice(0, 1), async (inputs) => {
    const all: Inspection[] = [];
    for (const kind of kinds) all.push(await inspect(inputs.open()[0], kind, readOptionsOf(job, {})));
    return all;
  });
  writeWhole('-', printable(flags.json ? `${JSON.stringify(readings, null, 2)}\n` : await describe(readings), '\n'));
  if (readings.every(({ error }) => error)) throw new InputError(`${path ?? 'standard input'} cannot be read as it is`);
}

async function describe(readings: Inspection[]): Promise<string> {
  const shown = readings.find(({ error }) => !error) ?? readings.find(({ understood }) => understood);
  const layout = shown?.understood ? [layoutOf(shown.understood), ''] : [];
  const usable = readings.filter(({ error }) => !error);
  const sections = [...usable, ...readings.filter(({ error }) => error)].map((reading) =>
    sectionOf(reading, usable.length > 0 ? !reading.error : reading === shown),
  );
  return [...layout, ...(await Promise.all(sections))].join('\n');
}

function layoutOf({ file, format, layout }: Understood): string {
  const { delimiter, decimal, header, linesAbove, sheet, sheets = [] } = layout;
  const inputFormat = INPUT_FORMATS.find((name) => name === format);
  const flags = Object.entries({ inputFormat, sheet, delimiter, decimal, skipLines: linesAbove || undefined })
    .filter(([, value]) => value !== undefined)
    .map(([option, value]) => spellReadOption(option, value));
  if (delimiter !== undefined || sheet !== undefined) flags.push(spellReadOption('header', header));
  const others = sheets.length > 1 ? `\nIts sheets: ${printable(sheets.join(', '))}` : '';
  const how = [inputFormat ? '' : `${format}${flags.length > 0 ? ',' : ''}`, flags.length > 0 ? 'with' : '', ...flags];
  return `${printable(file)} is read as ${how.filter(Boolean).join(' ')}${others}`;
}

async function sectionOf(reading: Inspection, showsRows: boolean): Promise<string> {
  const { kind, understood, rows, complete, notes, error } = reading;
  const findings = (error ? [error] : notes).map(({ message }) => message);
  const verdict = error ? [] : [`${understood?.text ?? 'no rows'}${complete ? '' : ' (the first rows only)'}`];
  const table = showsRows && understood && rows.length > 0 ? ['', ...(await preview(understood.columns, rows))] : [];
  const lines = [...verdict, ...findings, ...table].map((line) => line && `  ${printable(line)}`);
  return `${COMMANDS[kind]}${error ? ': cannot read it' : ''}\n${lines.join('\n')}\n`;
}

/** The first rows under their columns' names and roles. Of a wide table, the first columns and the last two. */
async function preview(columns: ColumnUse[], rows: string[][]): Promise<string[]> {
  const names = columns.map(({ name, number }) => name ?? `${number}`);
  const narrow = (row: string[]): string[] =>
    row.length > SHOWN_COLUMNS ? [...row.slice(0, SHOWN_COLUMNS - 3), '…', ...row.slice(-2)] : row;
  const grid = [names, columns.map(({ role }) => `(${role})`), ...rows].map((row) => narrow(row).map(shorten));
  const shown = grid[0].map((heading, at) => ({
    heading,
    cells: grid.slice(1).map((row) => row[at] ?? ''),
    isText: true,
  }));
  return (await align(shown)).map((line) => line.trimEnd());
}

function shorten(cell: string): string {
  const characters = [...printable(cell.slice(0, 4 * CELL_WIDTH))];
  return characters.length > CELL_WIDTH ? `${characters.slice(0, CELL_WIDTH - 1).join('')}…` : characters.join('');
}
