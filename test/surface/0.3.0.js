// What version 0.3.0 made public, beside all that earlier ones did. Names are never removed from this file.
// test/runtimes/header.c has the layouts and numbers that go with the calls for hosts.
const COMMON = '--min-average-rate --limit --one-per --limits --window --time-column --every';
const OPTIONS = 'limits minAverageRate window';

export default {
  entries: './allot.h',
  exports: {
    allot: 'responses watch',
    'allot/io': `ROLES curveValueAt parseAmount planSheet readLines readSheet sheetProblem toCsv toXlsx words`,
  },
  types: {
    allot: {
      AllotError: 'limits proven',
      LimitName: 'name group',
      Note: 'limit',
      Curve: 'points',
      ResponsesItem: 'targets amounts',
      ResponsesOptions: 'curves',
      'Limit<never>': 'name use of min max',
      LimitUse: 'used min max name group',
      'WindowOptions<never>': 'items span of',
      'Options<never>': OPTIONS,
      'FrontierOptions<never>': OPTIONS,
      'PassOptions<never>': OPTIONS,
      PollOptions: 'now effort partial',
      'WatchOptions<never>': `every signal now resume objective budget budgets cap cost min groups limits start target
        minRate minAverageRate distinct window effort passes epsilon gamma engine algorithm`,
      'MaximizerOptions<never>': OPTIONS,
      'AsyncOptions<never>': OPTIONS,
      'Result<never>': 'limits',
    },
    'allot/io': {
      InspectOptions: 'timeColumn live points',
      LimitInUse: 'name group used min max binds',
      StatedLimit: 'name use per group min max',
      CurveItem: 'time points',
      CurveOptions: 'points timeColumn live',
      Field: 'column',
      LineItem: 'text targets file line number rows id cap cost min group score count time',
      ReachItem: 'time',
      ReachOptions: 'timeColumn live',
      VectorItem: 'time',
      VectorOptions: 'timeColumn live',
      Plan: `allocation current periods limits limitsInWords inMoney currency inPercent premise columns
        roles notes budget value spent proven upperBound`,
      PlanEntry: 'id index group count spent gain current held schedule',
      Edit: '',
      PlanItem: `cost min cap id file line group terms cells channel period carryOver curve targets
        probabilities vector`,
      PlanOptions: 'budget currency price cap minOfCurrent maxOfCurrent minAverageRate noise edits spell',
      SheetProblem: 'items rows options step sizes groups factor edits',
      Sheet: `file objective columns roles limits groupColumn rows sheet sheets currency statesMultiple notes
        questions error items bySpend periods sizes bandwidth assumed`,
      SheetColumn: 'name number label role words',
      SheetCurve: 'max half shape points',
      SheetItem: `id file line group terms cells channel period carryOver curve targets probabilities vector`,
      SheetOptions: `objective roles skipRows keepRows amountsIn limits periods doubling scale rescale inputFormat
        sheet encoding delimiter decimal header skipLines comments quotes orient onBadRow spell`,
      Item: 'time',
      ReadOptions: 'timeColumn live',
      Terms: 'time',
      Grid: 'header rows',
      Worksheet: 'name header rows',
    },
  },
  words: {
    'allot/io': {
      "Field['type']": 'amount',
      Role: `current-spend max-of-current max-spend max-units min-of-current min-spend min-units price group
        size name period use carry-over max-return half-spend half-units shape spend units return
        return-at-spend return-at-units audience share percent people measure ignore`,
      SheetObjective: 'reach curves facility diversity features design',
    },
  },
  flags: {
    reach: COMMON,
    curves: '--min-average-rate --limit --one-per --limits --points --window --time-column --every',
    features: COMMON,
    facility: COMMON,
    diversity: COMMON,
    design: COMMON,
    inspect: '--points --time-column',
    lines: `-b --budget --encoding --window --every -f --format -o --output --algorithm --effort --engine
        -h --help`,
    plan: `-b --budget --min-of-current --max-of-current --min-average-rate --limit --one-per --limits
        --price -c --cap --set --noise --role --objective --skip-row --keep-row --amounts-in --periods
        --doubling --scale --no-rescale --skip-bad-rows --header --no-header --skip-lines --delimiter
        --decimal --comments --quotes --no-quotes --encoding --sheet --orient --input-format -f
        --format -o --output -h --help`,
    page: '--port -h --help',
  },
  json: {
    '--budget 1 --one-per id': 'limits.0.name limits.0.group limits.0.used limits.0.min limits.0.max limits.0.binds',
  },
  wasm: {
    exports: 'allotOpen allotFeed allotSolve allotClose allotError',
  },
};
