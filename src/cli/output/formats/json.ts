import { type Grid, printable } from '../../../io/writers/grid.js';

/** JSON itself escapes only the first 32 control characters. */
export function toJson(value: unknown, indent?: number): string {
  return `${printable(JSON.stringify(value, null, indent), '\n')}\n`;
}

/** A record for each row. Written by hand, since an object would move names such as "100" to the front. */
export function toJsonLines({ header, rows }: Grid): string {
  const names = distinctNames(header).map((name) => JSON.stringify(name));
  const lines = rows.map((row) => {
    const fields = row.flatMap((cell, at) => (cell === undefined ? [] : `${names[at]}:${JSON.stringify(cell)}`));
    return `${printable(`{${fields.join(',')}}`)}\n`;
  });
  return lines.join('');
}

/** A table may have a name twice, and a record may not. */
function distinctNames(header: string[]): string[] {
  const taken = new Set(header);
  const met = new Set<string>();
  return header.map((name) => {
    let distinct = name;
    for (let repeat = 2; met.has(name) && taken.has(distinct); repeat++) distinct = `${name}_${repeat}`;
    taken.add(distinct);
    met.add(name);
    return distinct;
  });
}
