// A host's options, checked, and what follows from them. The library's are in src/objectives and src/problem/settings.ts.

import { FACILITY } from '../objectives/facility/facility.ts';
import { FIRST_POINT, MOST_REMEMBERED, Similarity } from '../objectives/facility/reference.ts';
import { FEATURES } from '../objectives/features/features.ts';
import { SPARSE_FEATURES } from '../objectives/features/sparse-features.ts';
import { DESIGN } from '../objectives/information/design.ts';
import { LINEAR_DIVERSITY } from '../objectives/information/linear-diversity.ts';
import { RBF_DIVERSITY } from '../objectives/rbf-diversity.ts';
import { REACH } from '../objectives/reach/reach.ts';
import { HEAVY } from '../tuning.ts';
import { NO_DOUBLES, normalize } from '../vec/lists.ts';
import { copy, Doubles, doubles } from '../vec/vector.ts';
import { CAP, checkBlock, checkFormat, checkUnused, expected, isCap, isWithin, LARGEST, rangeFrom } from './checks.ts';
import { bytesOf, Named, numberAt, Options } from './layout.ts';

const MOST_WIDTH: u32 = 1 << 24;
/** A list in the core is under a gigabyte. */
const MOST_PARAMETERS: f64 = 1e8;
/** A sum of gains may pass an exact ceiling by its rounding errors. */
const ROUNDED_UP: f64 = 1 + 1e-12;
// The variants that the core has no number for.
const SATURATE: u32 = 2;
const LINEAR: u32 = 2;
const CRITERION_D: u32 = 1;

function orDefault(value: f64, usual: f64): f64 {
  return value === 0 ? usual : value;
}

function checkScale(name: string, value: f64, isUsed: bool): bool {
  if (!isUsed) return checkUnused(name, value !== 0, 'this objective has none');
  return value === 0 || isWithin(value, 1e-40, 1e40) || expected(name, 'a number from 1e-40 to 1e40', value);
}

function checkShape(given: Options): bool {
  const named = given.objective;
  if (!isWithin(named, Named.Features, Named.Design)) return expected('objective', 'from 1 to 5', named);
  const lastVariant: u32 = named === Named.Reach ? 0 : named === Named.Design ? 1 : 2;
  if (given.variant > lastVariant) return expected('variant', `at most ${lastVariant} here`, given.variant);
  if (named === Named.Reach) return checkUnused('width', given.width > 0, 'the rows of reach are sparse');
  const least = named === Named.Features ? 0 : 1;
  return isWithin(given.width, least, MOST_WIDTH) || expected('width', `from ${least} to ${MOST_WIDTH}`, given.width);
}

function checkLists(given: Options): bool {
  const isFacility = given.objective === Named.Facility;
  const hasReference = isFacility && given.variant !== Similarity.Precomputed;
  const entries = f64(given.referenceRows) * given.width;
  const rows = hasReference ? given.referenceRows : given.width;
  const hasWeights = given.weights > 0 || given.weightCount > 0;
  if (hasReference && !isWithin(entries, 1, MOST_PARAMETERS))
    return expected('reference_rows', 'at least 1, with at most 1e8 numbers in all', given.referenceRows);
  if (hasWeights && (isFacility ? given.weightCount !== rows : !isWithin(given.weightCount, 1, MOST_PARAMETERS)))
    return expected(
      'weight_count',
      isFacility ? `${rows}, one for each row to represent` : 'from 1 to 1e8',
      given.weightCount,
    );
  return (
    checkUnused('reference', !hasReference && (given.reference > 0 || entries > 0), 'this objective has none') &&
    checkUnused('weights', hasWeights && !isFacility && given.objective !== Named.Reach, 'this objective has none') &&
    checkFormat('reference_format', given.referenceFormat) &&
    checkBlock('reference', given.reference, entries * bytesOf(given.referenceFormat)) &&
    checkBlock('weights', given.weights, 8.0 * given.weightCount)
  );
}

function checkNumbers(given: Options): bool {
  const named = given.objective;
  const hasBandwidth = (named === Named.Facility || named === Named.Diversity) && given.variant === Similarity.Rbf;
  return (
    (isWithin(given.budget, 0, 1e15) || expected('budget', 'a number from 0 to 1e15', given.budget)) &&
    (isCap(given.cap) || expected('cap', CAP, given.cap)) &&
    (isWithin(given.effort, 0, 1000) || expected('effort', 'a number from 0 to 1000', given.effort)) &&
    checkScale('noise', given.noise, named === Named.Diversity || named === Named.Design) &&
    checkScale('bandwidth', given.bandwidth, hasBandwidth) &&
    checkScale('prior', given.prior, named === Named.Design) &&
    checkUnused('reserved', (given.reserved | given.alsoReserved) > 0, 'it is for later releases')
  );
}

export class Goal {
  named: u32 = 0;
  variant: u32 = 0;
  /** 0 for sparse rows. */
  width: i32 = 0;
  budget: f64 = 0;
  cap: f64 = 1;
  effort: f64 = 1;
  /** The core's kernel. */
  kind: i32 = 0;
  parameters: Doubles = NO_DOUBLES;
  /** The least entry that a row may have. */
  minimum: f64 = -LARGEST;
  weights: Doubles = NO_DOUBLES;
  /** Whether not all units are known to cost the same whole share of the budget. */
  hasCosts: bool = false;
  /** For a linear model: the noise over the prior. */
  noise: f64 = 1;

  /** Returns whether the options are sound. */
  read(given: Options): bool {
    if (!(checkShape(given) && checkNumbers(given) && checkLists(given))) return false;
    const named = given.objective;
    this.named = named;
    this.variant = given.variant;
    this.width = given.width;
    this.budget = given.budget + 0;
    this.hasCosts = !isCap(given.budget);
    this.cap = orDefault(given.cap, named === Named.Reach || named === Named.Design ? Infinity : 1);
    this.effort = orDefault(given.effort, 1);
    this.weights = doubles(given.weightCount);
    for (let at = 0; at < this.weights.length; at++) {
      this.weights[at] = numberAt(given.weights, at);
      if (!isWithin(this.weights[at], 0, LARGEST)) return expected(`weights[${at}]`, rangeFrom(0), this.weights[at]);
    }
    return this.chooseKernel(given);
  }

  private use(kind: i32, first: f64, second: f64): bool {
    this.kind = kind;
    this.parameters = doubles(2);
    this.parameters[0] = first;
    this.parameters[1] = second;
    return true;
  }

  private chooseKernel(given: Options): bool {
    const variant = this.variant;
    const prior = orDefault(given.prior, 1);
    const noise = orDefault(given.noise, 1);
    const bandwidth = orDefault(given.bandwidth, 1);
    const decay = 1 / (2 * bandwidth * bandwidth);
    this.noise = noise / prior;
    if (this.named === Named.Facility) return this.readReference(given, decay);
    if (this.named === Named.Diversity && variant === Similarity.Rbf) return this.use(RBF_DIVERSITY, noise, decay);
    if (this.named === Named.Diversity) return this.use(LINEAR_DIVERSITY, noise, f64(variant !== LINEAR));
    if (this.named === Named.Design) {
      if (variant !== CRITERION_D) return this.use(DESIGN, prior, noise);
      if (!isWithin(this.noise, 1e-40, 1e40)) return expected('prior', 'within a factor of 1e40 of noise', prior);
      return this.use(LINEAR_DIVERSITY, this.noise, 0);
    }
    this.minimum = 0;
    return this.use(this.named === Named.Reach ? REACH : this.width > 0 ? FEATURES : SPARSE_FEATURES, variant, 0);
  }

  private readReference(given: Options, decay: f64): bool {
    const width = this.width;
    const entries = i32(given.referenceRows) * width;
    const parameters = doubles(FIRST_POINT + entries + this.weights.length);
    parameters[0] = this.variant;
    parameters[1] = decay;
    parameters[2] = entries > 0 ? given.referenceRows : width;
    for (let at = 0; at < entries; at++) {
      const entry = numberAt(given.reference, at, given.referenceFormat);
      if (!isWithin(entry, -LARGEST, LARGEST))
        return expected(`reference row ${at / width}: column ${at % width}`, rangeFrom(-LARGEST), entry);
      parameters[FIRST_POINT + at] = entry;
    }
    for (let at = FIRST_POINT; this.variant === Similarity.Cosine && at < FIRST_POINT + entries; at += width)
      normalize(parameters, at, parameters, at, width);
    copy(parameters, FIRST_POINT + entries, this.weights, 0, this.weights.length);
    if (entries === 0) this.minimum = 0;
    this.kind = FACILITY;
    this.parameters = parameters;
    return true;
  }

  /** Whether gains only fall. */
  get isSubmodular(): bool {
    return this.kind !== DESIGN;
  }

  /** Whether its gains can be so dear that it is quicker to hold the rows than to stream them. */
  get canBeHeavy(): bool {
    if (this.kind === FACILITY) return this.variant !== Similarity.Precomputed;
    return this.kind === LINEAR_DIVERSITY || this.kind === RBF_DIVERSITY;
  }

  get normalizes(): bool {
    return this.kind === LINEAR_DIVERSITY && this.parameters[1] > 0;
  }

  /** Whether one greedy is all that can be afforded on gains alone. */
  isHeavy(items: f64, picks: f64): bool {
    const width = f64(this.width);
    if (this.kind === LINEAR_DIVERSITY) return width >= HEAVY.width && items * picks * width >= HEAVY.work;
    if (this.kind === RBF_DIVERSITY) return items * picks * (width + picks) >= HEAVY.work;
    if (!this.canBeHeavy) return false;
    const pairs = this.parameters[2] * items;
    return pairs > MOST_REMEMBERED || pairs * width > HEAVY.exactProducts;
  }

  /** No allocation of so many units is worth more. `facility` has its ceiling in its kernel. */
  ceiling(units: f64): f64 {
    const rank = Math.min(units, this.width);
    if (this.kind === FEATURES && this.variant === SATURATE) return this.width;
    if (this.kind === DESIGN) return this.parameters[0] * rank;
    if (this.kind === RBF_DIVERSITY) return ROUNDED_UP * units * Math.log1p(1 / this.noise);
    if (!this.normalizes) return Infinity;
    return rank > 0 ? ROUNDED_UP * rank * Math.log1p(units / rank / this.noise) : 0;
  }
}
