// What version 0.1.0 made public. Names may be added in a later release's file, and never removed from this one.
const COMMON = `-b --budget -c --cap --cap-column --skip-bad-rows --header --no-header --skip-lines --delimiter --decimal
  --comments --encoding --input-format -f --format -o --output --rows --algorithm --epsilon --gamma --engine --checkpoint
  --checkpoint-every --snapshot --workers --redis --shards`;
const OPTIONS = 'objective budget cap epsilon gamma engine algorithm';
const READING = 'inputFormat encoding delimiter decimal header skipLines comments capColumn keepRows onBadRow onNote';
const ITEM = 'file line number rows id cap';
const STATS = 'items queries peakRetained rungs engine';

export default {
  entries: '. ./io ./allot.wasm ./package.json',
  exports: {
    allot: `maximize maximizeAsync createMaximizer merge onePass onePassLowMemory twoPass matrix AllotError
      custom fromValue curves design diversity facility features reach`,
    'allot/io': 'readCurves readReach readVectors ReadError',
  },
  /** Each type with its fields. */
  types: {
    allot: {
      'Options<never>': OPTIONS,
      'MaximizerOptions<never>': `${OPTIONS} resume shard`,
      'AsyncOptions<never>': `${OPTIONS} signal onProgress`,
      'Items<never>': '',
      'AsyncItems<never>': '',
      'Allotment<never>': 'item index count gain',
      'Result<never>': 'allocation value used guarantee upperBound stats',
      Stats: STATS,
      Progress: 'items value retained rungs',
      "Progress['rungs'][0]": 'target value used',
      'Maximizer<never>': 'push pushAll result progress snapshot',
      AllotError: 'code option position column',
      Matrix: 'data columns rows',
      'Objective<never>': 'name cap gamma',
      'CustomOptions<never, never>': 'init gain add gamma',
      Curve: 'max half shape values',
      'DesignOptions<never>': 'vector prior noise',
      'DiversityOptions<never>': 'vector kernel bandwidth noise',
      'FacilityOptions<never>': 'vector reference similarity bandwidth',
      'FeaturesOptions<never>': 'vector concave',
      SparseVector: 'indices values',
      Vector: 'length',
      ReachItem: 'targets probabilities',
      ReachOptions: 'weights',
    },
    'allot/io': {
      ReadOptions: READING,
      CurveOptions: `${READING} id ignore values`,
      ReachOptions: `${READING} item target weight scale probability grouped`,
      VectorOptions: `${READING} id ignore vector columns`,
      Input: 'name source',
      Item: ITEM,
      CurveItem: `${ITEM} max half shape values`,
      ReachItem: `${ITEM} targets probabilities`,
      VectorItem: `${ITEM} vector`,
      'ItemStream<never>': 'batches locate columns',
      SourceRow: 'columns cells delimiter',
      ReadError: 'file line column option',
    },
  },
  /** Each type with words that it must allow. */
  words: {
    allot: {
      Algorithm: 'auto shortlist greedy twoPass onePass onePassLowMemory',
      ErrorCode: 'option item callback snapshot engine memory',
      "Options<never>['engine']": 'auto wasm ts',
      "FeaturesOptions<never>['concave']": 'sqrt log1p saturate',
      "FacilityOptions<never>['similarity']": 'cosine rbf precomputed',
      "DiversityOptions<never>['kernel']": 'cosine rbf linear',
    },
    'allot/io': { "ReadOptions['inputFormat']": 'table json npy' },
  },
  flags: {
    reach: `${COMMON} --scale --probability --weights --item --target --weight --grouped`,
    curves: `${COMMON} --id --ignore --values`,
    features: `${COMMON} --id --ignore --vector --concave`,
    facility: `${COMMON} --id --ignore --vector --reference --sample --seed --similarity --bandwidth`,
    diversity: `${COMMON} --id --ignore --vector --kernel --bandwidth --noise`,
    design: `${COMMON} --id --ignore --vector --prior --noise`,
    merge: '--engine -f --format -o --output --rows',
    worker: '--redis --root --workers',
  },
  flagValues: {
    '--algorithm': 'auto shortlist greedy two-pass one-pass one-pass-low-memory',
    '--cap': 'inf',
    '--concave': 'sqrt log1p saturate',
    '--decimal': 'point comma',
    '--delimiter': 'tab space comma semicolon',
    '--engine': 'auto wasm ts',
    '--format': 'table csv json',
    '--input-format': 'table json npy',
    '--kernel': 'cosine rbf linear',
    '--similarity': 'cosine rbf precomputed',
  },
  /** The flags of a run of `features`, with the fields of its JSON. */
  json: {
    '--budget 1 --rows --skip-bad-rows': `value used guarantee upperBound skipped allocation.0.id allocation.0.index
      allocation.0.count allocation.0.gain allocation.0.rows ${STATS.replace(/\w+/g, 'stats.$&')}`,
  },
  /** The same, with the whole header of its CSV. */
  csv: { '--budget 1': 'id,count,gain', '--budget 1 --rows': 'id,x,y,count' },
  wasm: {
    exports: `abiVersion allocate free create destroy feed counters settle allocationOf value used pickCount pickIndex
      pickUnits pickGain memory`,
    /** A host written for this release gives these, and no others. */
    imports: `math.pow math.log1p math.exp math.log host.gains host.retained host.released host.dropState
      host.createState host.add`,
  },
};
