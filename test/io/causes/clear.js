import {
  CURVES,
  commas,
  curves,
  EDGES,
  json,
  NAMELESS,
  reach,
  response,
  SURE,
  seven,
  text,
  VECTORS,
} from './tables.js';

const saved = (number) => number.toExponential(18).replace(/\d$/, '0$&');
const LISTS = {
  JSON: (x, y) => `[${x}, ${y}]`,
  NumPy: (x, y) => `[${x} ${y} ]`,
  PostgreSQL: (x, y) => `{${x},${y}}`,
  'a tuple': (x, y) => `(${x}, ${y})`,
  'typed numbers': (x, y) => `[np.float64(${x}), np.float64(${y})]`,
};

/** These invite a wrong guess, and need no question. */
export const READ = {
  delimiters: [
    ['decimal commas that outnumber the header', text('item;target;weight', seven, commas(';')), reach, seven],
    ['semicolons with no header', text('', EDGES, commas(';')), reach, EDGES],
    ['tabs and decimal commas', text('', EDGES, commas('\t')), reach, EDGES],
    ['commas in the names of a header', text('Ort;Regen, mm;Sonne, h', VECTORS, commas(';')), {}, VECTORS],
    ['one column of decimal commas', 'x\n1,5\n2,5\n', {}, [1.5, 2.5].map((x) => [undefined, x])],
    ["Hive's control character", text('', EDGES, (row) => row.join('\x01')), reach, EDGES],
    ['double colons', text('', EDGES, (row) => row.join('::')), reach, EDGES],
    ["SQL's quotes", text("'target','item','weight'", EDGES, ([i, t, w]) => `'${t}','${i}',${w}`), reach, EDGES],
    ['a comma and a quote in SQL', "'id','x'\n'O''Neil, Cy',1\n", {}, [["O'Neil, Cy", 1]]],
    [
      'apostrophes that quote nothing',
      "id,x\n'tis,1\n'90s',2\n",
      {},
      [
        ["'tis", 1],
        ["'90s'", 2],
      ],
    ],
    [
      'blanks inside quotes',
      'item,target\n"a",t\n"a ",t\n',
      reach,
      [
        ['a', 't', 1],
        ['a ', 't', 1],
      ],
    ],
  ],
  roles: [
    ['only the target named', text('target,channel,weight', EDGES, ([i, t, w]) => `${t},${i},${w}`), reach, EDGES],
    ['the weight fourth', text('item,target,day,probability', EDGES, ([i, t, w]) => `${i},${t},1,${w}`), reach, EDGES],
    ['a key before the edge', text('id,item,target', EDGES, ([i, t], at) => `${at + 7},${i},${t}`), reach, SURE],
    ['targets in one cell', 'item,targets\ntv,"ann,bob"\nweb,ann\nradio,cy\n', reach, SURE],
    [
      'lists of targets and of weights under other names',
      text(
        '',
        [
          ['tv', ['ann', 'bob'], [0.5, 0.25]],
          ['web', ['ann'], [0.1]],
          ['radio', ['cy'], [0.75]],
        ],
        ([medium, who, rate]) => json({ medium, who, rate }),
      ),
      reach,
      EDGES,
    ],
    [
      'ids that became floats',
      'item,target\n1,7.0\n2,7\n',
      reach,
      [
        ['1', '7', 1],
        ['2', '7', 1],
      ],
    ],
    [
      'ids that NumPy saved',
      text(
        '',
        [
          [1, 12, 0.5],
          [1, 4, 0.25],
        ],
        (row) => row.map(saved).join(' '),
      ),
      reach,
      [
        ['1', '12', 0.5],
        ['1', '4', 0.25],
      ],
    ],
  ],
  headers: [
    [
      'amounts',
      'Kanal,100,200,300\ntv,5,8,9\nweb,4,6,7\n',
      { ...curves, values: true },
      [
        ['tv', 5, 8, 9],
        ['web', 4, 6, 7],
      ],
    ],
    ['years', text('land,2019,2020', VECTORS), {}, VECTORS],
    ['positions', text('0,1', VECTORS, ([, x, y]) => `${x},${y}`), {}, NAMELESS],
    ['V1 and V2 over names', text('V1,V2', SURE, ([i, t]) => `${i},${t}`), reach, SURE],
    ['no name over the row names', text('x y', VECTORS, (row) => row.join(' ')), {}, VECTORS],
    ['a comment', text('# id,x,y', VECTORS), {}, VECTORS],
  ],
  'rows that are no data': [
    ['a fence of Markdown', ['```csv', text('id,x,y', VECTORS), '```'].join('\n'), {}, VECTORS],
    [
      'rules and a count',
      `${text(' id | x | y\n----+---+---', VECTORS, (row) => ` ${row.join(' | ')}`)}(4 rows)\n`,
      {},
      VECTORS,
    ],
    [
      'types in a box',
      `${text('┌────┐\n│ id │ x │ y │\n│ varchar │ double │ double │\n├────┤', VECTORS, (row) => `│ ${row.join(' │ ')} │`)}└────┘\n  4 rows   3 columns\n`,
      {},
      VECTORS,
    ],
    [
      'strokes of equals signs',
      '========  ===\ntown        x\n========  ===\nNew York  1.5\nOslo        2\n========  ===\n',
      {},
      [
        ['New York', 1.5],
        ['Oslo', 2],
      ],
    ],
    ['the size of word vectors', text('4 2', VECTORS, (row) => row.join(' ')), {}, VECTORS],
    [
      'a word vector for the per cent sign',
      'the 1.5 2\n% 0.5 1\nof 3 0.5\n',
      {},
      [
        ['the', 1.5, 2],
        ['%', 0.5, 1],
        ['of', 3, 0.5],
      ],
    ],
  ],
  'columns that are no data': [
    [
      'an index that was saved twice',
      text(',Unnamed: 0,id,x,y', VECTORS, (row, at) => `${at},${at},${row}`),
      {},
      VECTORS,
    ],
    ['a class', text('id,x,y,label', VECTORS, (row, at) => `${row},${at % 2}`), {}, VECTORS],
    ['a time', text('id,timestamp,x,y', VECTORS, ([id, x, y], at) => `${id},170000000${at},${x},${y}`), {}, VECTORS],
    [
      'numbered users',
      text('user_id,x,y', VECTORS, ([, x, y], at) => `${90 - at},${x},${y}`),
      {},
      VECTORS.map(([, x, y], at) => [`${90 - at}`, x, y]),
    ],
    [
      'a shuffled index with no header',
      text('', VECTORS, ([, x, y], at) => `${3 - at},${x},${y}`),
      {},
      VECTORS.map(([, x, y], at) => [`${3 - at}`, x, y]),
    ],
    ['the names of curves', response, curves, CURVES],
    ['a total of each row', text('id,x,y,Summe', VECTORS, ([id, x, y]) => `${id},${x},${y},${x + y}`), {}, VECTORS],
    [
      'a "total" that is none',
      text('id,x,y,total', VECTORS, (row) => `${row},1.5`),
      {},
      VECTORS.map((row) => [...row, 1.5]),
    ],
  ],
  JSON: [
    [
      'a schema and its data',
      json({ schema: {}, data: VECTORS.map(([id, x, y], index) => ({ index, id, x, y })) }),
      {},
      VECTORS,
    ],
    ['vectors by name', json(Object.fromEntries(VECTORS.map(([id, ...vector]) => [id, vector]))), {}, VECTORS],
    ['targets by item', json({ tv: ['ann', 'bob'], web: ['ann'], radio: ['cy'] }), reach, SURE],
    [
      'nodes and links',
      json({ nodes: [{ id: 'tv' }], links: EDGES.map(([source, target, weight]) => ({ weight, source, target })) }),
      reach,
      EDGES,
    ],
  ],
  cells: [
    ['euros', 'id;max;half\ntv;1.200,50 €;4\nweb;800 €;2,5\nradio;300 €;1\n', curves, CURVES],
    ['dollars', 'id,max,half\ntv,"$1,200.50",4\nweb,$800,2.5\nradio,$300,1\n', curves, CURVES],
    ['francs', "id;max;half\ntv;Fr. 1'200.50;4\nweb;Fr. 800;2.5\nradio;Fr. 300;1\n", curves, CURVES],
    ['NA in an optional column', text('id,max,half,shape', CURVES, (row) => `${row},NA`), curves, CURVES],
    ...Object.entries(LISTS).map(([name, list]) => [
      `a vector as ${name}`,
      text('id,v', VECTORS, ([id, x, y]) => `${id},"${list(x, y)}"`),
      {},
      VECTORS,
    ]),
    ['tuples that are names', 'item,target\n"(0, 0)","(0, 1)"\n', reach, [['(0, 0)', '(0, 1)', 1]]],
  ],
};
