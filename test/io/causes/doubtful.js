import { CURVES, curves, EDGES, json, NAMELESS, reach, response, text, VECTORS, vectors } from './tables.js';

/** These read in two ways. The key is the code of the question. */
export const ASKED = {
  'which-delimiter': [
    [
      'bars or commas',
      'a|US,ann\na|UK,bob\nb|UK,bob\n',
      { ...reach, header: false },
      [
        ['a|US', 'ann', 1],
        ['a|UK', 'bob', 1],
        ['b|UK', 'bob', 1],
      ],
    ],
    [
      'spaces or commas',
      'u3 5,06\nu7 2,5\nu9 1,25\n',
      {},
      [
        ['u3', 5.06],
        ['u7', 2.5],
        ['u9', 1.25],
      ],
    ],
  ],
  'which-header': [
    [
      'wavelengths',
      '400,450,500\n1.5,2,3\n4,5,6.5\n',
      {},
      [
        [undefined, 1.5, 2, 3],
        [undefined, 4, 5, 6.5],
      ],
    ],
  ],
  'which-start': [['two rows of names', text(',m,m\n,x,y\nid,,', VECTORS), {}, VECTORS]],
  'which-decimal': [
    [
      'thousands or thousandths',
      'id;x\na;1.200\nb;900\n',
      {},
      [
        ['a', 1200],
        ['b', 900],
      ],
    ],
  ],
  'which-comment': [
    [
      'an id with a per cent sign',
      'item,target\n% off,ann\ntv,bob\n',
      reach,
      [
        ['% off', 'ann', 1],
        ['tv', 'bob', 1],
      ],
    ],
  ],
  'which-quotes': [
    [
      'inches',
      'id\tx\n"Heroes\t1\nc\t2\n12"\t3\nd\t4\n',
      {},
      [
        ['"Heroes', 1],
        ['c', 2],
        ['12"', 3],
        ['d', 4],
      ],
    ],
  ],
  'which-orient': [
    [
      'named rows in named columns',
      json({ x: { a: 1, b: 2 }, y: { a: 3, b: 4 } }),
      {},
      [
        ['a', 1, 3],
        ['b', 2, 4],
      ],
    ],
    [
      'weights by target by item',
      json({ tv: { ann: 0.5, bob: 0.25 }, web: { ann: 0.1 }, radio: { cy: 0.75 } }),
      reach,
      EDGES,
    ],
  ],
  'which-vector': [['two lists', json({ id: 'a', old: [1, 2], new: [3, 4] }), {}, [['a', 3, 4]]]],
  'which-targets': [
    ['two lists of names', json({ id: 'tv', saw: ['ann'], bought: ['bob'] }), reach, [['tv', 'bob', 1]]],
  ],
  matrix: [
    ['items in rows', 'channel,ann,bob,cy\ntv,0.5,0.25,\nweb,0.1,0,0\nradio,,,0.75\n', reach, EDGES],
    [
      'a survey',
      'person,mint,plum\np1,1,0\np2,1,1\np3,0,1\n',
      reach,
      [
        ['mint', 'p1', 1],
        ['mint', 'p2', 1],
        ['plum', 'p2', 1],
        ['plum', 'p3', 1],
      ],
    ],
  ],
  'text-column': [['a remark', text('id,x,remark,y', VECTORS, ([id, x, y]) => `${id},${x},fine,${y}`), {}, VECTORS]],
  'no-curve': [['values under any names', 'id,low,mid,high\ntv,5,8,9\n', curves, [['tv', 5, 8, 9]]]],
};

/** These have rows that are no items, and mean the rest. */
export const TOTALLED = [
  ['a total below', `${response}Gesamt,2300.5,7.5\n`, curves, CURVES],
  ['a total above', text('channel,max,half\nTotal,2300.5,7.5', CURVES), curves, CURVES],
  [
    'a total in JSON',
    text('', [...CURVES, ['Total', 2300.5, 7.5]], ([id, max, half]) => json({ id, max, half })),
    curves,
    CURVES,
  ],
  ['a mean', `${vectors}Mittelwert,2.25,1.75\n`, {}, VECTORS],
  [
    'the margins of a pivot table of means',
    'channel,ann,bob,cy,All\ntv,0.5,0.25,,0.375\nweb,0.1,,,0.1\nradio,,,0.75,0.75\nAll,0.3,0.25,0.75,0.4\n',
    { ...reach, wide: 'items-in-rows' },
    EDGES,
  ],
];

/** These are read in the likelier way. The last two entries are the code of the note, and what its advice gives. */
export const NOTED = [
  [
    'a row in a comment',
    'item,target\n# 1 FM,ann\ntv,bob\n',
    reach,
    'comments',
    [
      ['# 1 FM', 'ann', 1],
      ['tv', 'bob', 1],
    ],
  ],
  [
    'a series',
    json({ a: 1.5, b: 2 }),
    {},
    'guessed-orient',
    [
      ['a', 1.5],
      ['b', 2],
    ],
  ],
  [
    'users before channels',
    'user,movie\nann,up\nbob,up\n',
    reach,
    'guessed-role',
    [
      ['up', 'ann', 1],
      ['up', 'bob', 1],
    ],
  ],
  [
    'a class that is wanted',
    'id,x,label\na,1.5,1\nb,2.5,0\n',
    {},
    'row-labels',
    [
      ['a', 1.5, 1],
      ['b', 2.5, 0],
    ],
  ],
  ['a filtered index', text('', VECTORS, ([, x, y], at) => `${7 * at + 2},${x},${y}`), {}, 'label-column', NAMELESS],
  [
    'a total that is wanted',
    'id,x,y,total\na,1,2,3\nb,4,5,9\n',
    {},
    'total',
    [
      ['a', 1, 2, 3],
      ['b', 4, 5, 9],
    ],
  ],
  [
    'decimal commas in quotes',
    'id,x\na,"1,250"\nb,"2,500"\n',
    {},
    'thousands',
    [
      ['a', 1.25],
      ['b', 2.5],
    ],
  ],
  [
    'values with no header',
    'tv,5,8,9\nweb,4,6,7\n',
    curves,
    'guessed-role',
    [
      ['tv', 5, 8, 9],
      ['web', 4, 6, 7],
    ],
  ],
  [
    'the size of a graph',
    '3 3\n1 2\n2 3\n3 1\n',
    reach,
    'size-line',
    [
      ['1', '2', 1],
      ['2', '3', 1],
      ['3', '1', 1],
    ],
  ],
];

/** No option mends these, and skipping rows must not hide them. */
export const REFUSED = [
  ['rows left out in print', 'item target\ntv ann\n... ...\nweb bob\n', reach, /shortened when it was printed/],
  ['columns left out in print', 'id x ... y\na 1 ... 2\nb 3 ... 4\n', {}, /shortened when it was printed/],
  ['row labels with no name', text('x,y', VECTORS), {}, /line 1: the header has 2 names, and the rows have 3 cells/],
  ['record separators', 'id\x1fx\x1ea\x1f1\x1e', {}, /record separator/],
  ['two currencies', 'id,max,half\ntv,$5,1\nweb,€4,1\n', curves, /convert them to one currency/],
  ['deep JSON', `{"id":${'['.repeat(20_000)}${']'.repeat(20_000)}}`, {}, /deeper than the limit of 100 levels/],
];
