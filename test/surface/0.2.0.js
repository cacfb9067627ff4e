// What version 0.2.0 made public, beside all that 0.1.0 did. Names are never removed from this file.
const LAYOUT = '--quotes --no-quotes --sheet --orient --ignore';
const TERMS = '--cost-column --min-column --group-column --score-column';
const COMMON = `--budgets --target-value --min-rate --start ${TERMS} --items --group-min --group-max --groups
  --score-weight ${LAYOUT} --index --effort --passes`;
const VECTORS = `${COMMON} --keep --distinct --query --members`;
const CURVE_COLUMNS = '--max-column --half-column --shape-column';
const OPTIONS = 'budgets cost min groups start target minRate distinct effort passes';
const READING = 'sheet quotes orient costColumn minColumn groupColumn scoreColumn countColumn spell';
const ITEM = 'cost min group score count';
const FINDING = 'code place problem message remedies';
const RESULT = 'budget spent proven passes anotherPassHelps facts notes';

export default {
  entries: '',
  exports: {
    allot: 'frontier members mergeAsync nextPass mix score',
    'allot/io': 'inspect readTable INPUT_FORMATS',
  },
  types: {
    allot: {
      'Options<never>': OPTIONS,
      'FrontierOptions<never>': OPTIONS,
      'PassOptions<never>': `${OPTIONS} pass`,
      'MaximizerOptions<never>': `${OPTIONS} pass`,
      'AsyncOptions<never>': OPTIONS,
      ResultOptions: 'partial',
      AsyncResultOptions: 'partial signal onProgress',
      'PerItem<never>': '',
      'Groups<never>': 'of min max',
      GroupLimit: '',
      Snapshots: '',
      'Allotment<never>': 'spent nextRate',
      'Result<never>': `${RESULT} frontier`,
      Note: 'code message option position group shortfall suggested',
      'Maximizer<never>': 'pushAllAsync resultAsync',
      AllotError: 'problem group shortfall shard stored given',
      'Block<never>': 'data columns rows itemAt',
      'MembersOptions<never>': 'vector objective similarity bandwidth weights start engine',
      Members: 'picks similarities counts weights',
      'MixPart<never>': 'objective weight',
      'DesignOptions<never>': 'criterion',
      'FacilityOptions<never>': 'weights',
      ReachOptions: 'atLeast',
    },
    'allot/io': {
      ReadOptions: READING,
      CurveOptions: `${READING} keep maxColumn halfColumn shapeColumn`,
      ReachOptions: `${READING} wide ignore`,
      VectorOptions: `${READING} keep`,
      InspectOptions: `${READING} limit`,
      Inspection: 'kind understood header rows complete notes error',
      Terms: `id cap ${ITEM}`,
      Item: ITEM,
      'ItemStream<never>': 'placeOf understood',
      Understood: 'text rows noun roles file format layout columns',
      "Understood['layout']": 'delimiter decimal header linesAbove sheet sheets',
      ColumnUse: 'name number role',
      Field: 'type required',
      Fields: '',
      TableRow: 'file line number',
      Finding: FINDING,
      ReadError: FINDING,
      Place: 'file line unit column',
      Remedy: '',
      Spell: '',
    },
  },
  words: {
    allot: { ErrorCode: 'infeasible', "DesignOptions<never>['criterion']": 'A D' },
    'allot/io': {
      InputKind: 'reach curves vectors',
      "ReadOptions['inputFormat']": 'svmlight word2vec',
      "ReadOptions['orient']": 'index columns',
      "ReachOptions['wide']": 'items-in-rows items-in-columns',
      "Field['type']": 'key text number whole',
    },
  },
  flags: {
    reach: `${COMMON} --at-least --wide`,
    curves: `${COMMON} --keep ${CURVE_COLUMNS}`,
    features: VECTORS,
    facility: `${VECTORS} --weights`,
    diversity: VECTORS,
    design: `${VECTORS} --criterion`,
    merge: '--index',
    inspect: `--as --json ${TERMS} ${LAYOUT} ${CURVE_COLUMNS} --cap-column --scale --probability --item --target --weight
      --grouped --wide --id --keep --values --vector --skip-bad-rows --header --no-header --skip-lines --delimiter
      --decimal --comments --encoding --input-format`,
  },
  flagValues: {
    '--as': 'reach curves features facility diversity design',
    '--budget': '10% 2.5',
    '--criterion': 'A D',
    '--format': 'jsonl xlsx npy',
    '--input-format': 'svmlight word2vec',
    '--orient': 'index columns',
    '--wide': 'items-in-rows items-in-columns',
  },
  json: {
    '--budgets 1,2': `${RESULT} ${RESULT.replace(/\w+/g, 'frontier.0.$&')} allocation.0.spent allocation.0.nextRate`,
  },
  csv: {
    '--budget 1 --index --members members.csv': 'id,count,gain,index,members',
    '--budgets 1,2 --group-column id --group-max 1': 'id,count,gain,group,spent,nextRate,budget,value',
  },
};
