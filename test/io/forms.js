// One small table, in the forms in which people bring it.
import { gzipSync } from 'node:zlib';
import { utf16 } from './reading.js';

export const ROWS = [
  ['007', 0.5, 1200],
  ['Zoë €', 0.011, 3],
  ['c', 2, 45000.25],
];

export const CLEAN = 'id,x,y\n007,0.5,1200\nZoë €,0.011,3\nc,2,45000.25\n';

const [HEADER, ...BODY] = CLEAN.trim().split('\n');
const lines = (...parts) => `${parts.flat().join('\n')}\n`;
const cells = (change) => CLEAN.replace(/[^,\n]+/g, change);
const SEMICOLONS = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const RECORDS = ROWS.map(([id, x, y]) => ({ id, x, y }));
const VECTORS = ROWS.map(([id, ...embedding]) => ({ id, title: 'a "[{" b', embedding }));

export const FORMS = {
  CSV: CLEAN,
  TSV: CLEAN.replaceAll(',', '\t'),
  'bars between cells': CLEAN.replaceAll(',', '|'),
  'runs of spaces': ' id   x     y\n007 0.5\t1200\n"Zoë €"  0.011 3\n  c 2 45000.25  \n',
  'no header': lines(BODY),
  'no last line end': CLEAN.trim(),
  'CR LF': CLEAN.replaceAll('\n', '\r\n'),
  'CR alone': CLEAN.replaceAll('\n', '\r'),
  'mixed line ends': `${HEADER}\r\n${BODY[0]}\r${BODY[1]}\n${BODY[2]}\r\r\n`,
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16 LE': utf16(`\ufeff${CLEAN}`),
  'UTF-16 BE': utf16(`\ufeff${CLEAN}`).swap16(),
  'UTF-16 with no mark': utf16(CLEAN),
  'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
  'semicolons and decimal commas': SEMICOLONS,
  'quoted decimal commas': 'id,x,y\n007,"0,5",1200\nZoë €,"0,011",3\nc,2,"45000,25"\n',
  'a sep= line': `sep=;\n${SEMICOLONS}`,
  'title rows': lines('Quarterly report', 'Exported 2024-03-01, by Finance', '', HEADER, BODY),
  'a title row padded with separators': lines('Report 2024,,', ',,', HEADER, BODY),
  'blank rows': lines('', HEADER, '', BODY[0], '   ', BODY.slice(1), '', ''),
  'rows of bare separators': lines(HEADER, ',,', BODY, ',,', '"","",""'),
  'a separator after the last cell': CLEAN.replaceAll('\n', ',\n'),
  'comment lines': lines('# made by a script', HEADER, BODY[0], '% a remark, with a comma', BODY.slice(1), '#'),
  'a header in a comment': `# ${CLEAN}`,
  'the header repeated, as cat leaves it': lines(HEADER, BODY[0], `\ufeff${HEADER}`, BODY.slice(1)),
  'quoted cells': cells((cell) => `"${cell}"`),
  'spaces around cells': cells((cell) => `  ${cell} `),
  'spaces around quoted cells': cells((cell) => ` "${cell}" `),
  'a header in capitals': lines('ID,X,Y', BODY),
  'the row labels of a data frame': lines(
    `,${HEADER}`,
    BODY.map((row, at) => `${at},${row}`),
  ),
  percentages: CLEAN.replace('0.5', '50%').replace('0.011', '1.1 %'),
  'scientific notation': CLEAN.replace('0.011', '1.1E-2').replace('1200', '1.2e+03').replace('0.5', '+.5'),
  'commas between thousands': CLEAN.replace('1200', '"1,200"').replace('45000.25', '"45,000.25"'),
  'points between thousands': SEMICOLONS.replace('1200', '1.200').replace('45000', '45.000'),
  'spaces between thousands': SEMICOLONS.replace('1200', '1\u00a0200').replace('45000', '45 000'),
  gzip: gzipSync(CLEAN),
  'gzip of UTF-16': gzipSync(utf16(`\ufeff${CLEAN}`)),
  'gzip in two members': Buffer.concat([gzipSync(CLEAN.slice(0, 12)), gzipSync(CLEAN.slice(12))]),
  'gzip members padded with zeros': Buffer.concat(
    [CLEAN.slice(0, 12), CLEAN.slice(12)].flatMap((part) => [gzipSync(part), Buffer.alloc(9)]),
  ),
  'JSON Lines of flat records': lines(RECORDS.map((record) => JSON.stringify(record))),
  'JSON Lines of records with a vector': lines(VECTORS.map((record) => JSON.stringify(record))),
  'a JSON array': JSON.stringify(VECTORS),
  'an indented JSON array in UTF-16': utf16(`\ufeff${JSON.stringify(RECORDS, null, 2).replaceAll('\n', '\r\n')}`),
  'gzipped JSON': gzipSync(JSON.stringify(RECORDS)),
};
