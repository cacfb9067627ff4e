// Prices and exchanges for one pool. All that goes in and out is a list of numbers, so one call serves both engines.
import { Exchange } from './exchange.ts';
import { integersOf, Native } from './native.ts';
import { CoveragePart } from './parts/coverage.ts';
import { FacilityPart } from './parts/facility.ts';
import { FeaturesPart } from './parts/features.ts';
import { InformationPart } from './parts/information.ts';
import { Part } from './parts/part.ts';
import { Rows } from './parts/rows.ts';
import { ScorePart } from './parts/score.ts';
import { SparseFeaturesPart } from './parts/sparse-features.ts';
import { Pricing } from './pricing.ts';
import { Sheet } from './sheet.ts';

export enum Kind {
  Score,
  Features,
  Coverage,
  Facility,
  Information,
  SparseFeatures,
}

export enum Request {
  /** Hands over a list, for the next `AddPart` or `Open`. */
  Give,
  /** [kind, weight, …parameters] */
  AddPart,
  /** Makes the sheet from the six lists given. */
  Open,
  /** [work] */
  Prepare,
  /** [budget, minRate] */
  Limit,
  /** The counts of a feasible allocation, from which `Price` and `Search` start. */
  Load,
  /** [work, most steps, a bound that is low enough, the best value known, whether the latest prices stand] */
  Price,
  /** [work, most steps, a value that is high enough] */
  Search,
  /** Gives each item's worth under the prices that stand. */
  Worths,
  /** [part] gives its prices. */
  Prices,
  /** Gives the counts of the best allocation. */
  Best,
}

/** The places in the answer to every request that gives nothing else. */
export enum Status {
  Work,
  Steps,
  Bound,
  Rest,
  Value,
  Ceiling,
  IsSearchable,
  Length,
}

export class Workshop {
  private given: Float64Array[] = [];
  private readonly parts: Part[] = [];
  private readonly status: Float64Array = new Float64Array(Status.Length);
  private sheet: Sheet | null = null;
  private pricing: Pricing | null = null;
  private exchange: Exchange | null = null;
  private isRanked: bool = false;

  constructor(private readonly native: Native) {}

  answer(request: i32, input: Float64Array): Float64Array {
    if (request === Request.Give) this.given.push(input);
    if (request === Request.AddPart) this.addPart(input);
    if (request === Request.Open) this.open();
    const sheet = this.sheet;
    const pricing = this.pricing;
    const exchange = this.exchange;
    if (!sheet || !pricing || !exchange) return this.status;

    if (request === Request.Worths) return pricing.worths;
    if (request === Request.Prices) return pricing.prices[input[0] as i32];
    if (request === Request.Best) return exchange.best;
    this.native.work = 0;
    let steps: f64 = 0;
    if (request === Request.Limit) {
      sheet.budget = input[0];
      sheet.minRate = input[1];
    } else if (request === Request.Load) {
      exchange.load(input);
      pricing.aim(input);
      this.isRanked = false;
    } else if (request === Request.Prepare) {
      for (let at = 0; at < this.parts.length; at++)
        while (this.native.work < input[0] && this.parts[at].prepare()) steps++;
    } else if (request === Request.Price) {
      for (; this.native.work < input[0] && steps < input[1] && pricing.bound > input[2] && !pricing.isSettled; steps++)
        pricing.step(input[3], input[4] > 0);
    } else if (request === Request.Search) {
      if (!this.isRanked) exchange.rank(pricing.worths);
      this.isRanked = true;
      for (; this.native.work < input[0] && steps < input[1] && exchange.bestNet < input[2]; steps++) exchange.step();
    }
    return this.report(steps, pricing, exchange);
  }

  private report(steps: f64, pricing: Pricing, exchange: Exchange): Float64Array {
    const status = this.status;
    status[Status.Work] = this.native.work;
    status[Status.Steps] = steps;
    status[Status.Bound] = pricing.bound;
    status[Status.Rest] = pricing.rest;
    status[Status.Value] = exchange.bestNet;
    status[Status.Ceiling] = 0;
    status[Status.IsSearchable] = 1;
    for (let at = 0; at < this.parts.length; at++) {
      status[Status.Ceiling] += this.parts[at].weight * this.parts[at].ceiling;
      if (!this.parts[at].isSearchable) status[Status.IsSearchable] = 0;
    }
    return status;
  }

  private addPart(input: Float64Array): void {
    const part = this.createPart(input[0] as i32, input);
    part.weight = input[1];
    this.parts.push(part);
    this.given = [];
  }

  /** src/proof/lowering.ts has the other side. */
  private createPart(kind: i32, input: Float64Array): Part {
    const native = this.native;
    const given = this.given;
    if (kind === Kind.Score) return new ScorePart(native, given[0]);
    if (kind === Kind.Information) return new InformationPart(native, input[2] > 0, given[0], input[3] as i32);
    if (kind === Kind.Facility)
      return new FacilityPart(
        native,
        input[2] as i32,
        input[3],
        input[4] as i32,
        given[0],
        given[1],
        given[2],
        input[5] as i32,
      );
    const rows = new Rows(integersOf(given[0]), integersOf(given[1]), given[2]);
    if (kind === Kind.Features) return new FeaturesPart(native, input[2] as i32, rows, input[3] as i32);
    if (kind === Kind.SparseFeatures)
      return new SparseFeaturesPart(native, input[2] as i32, rows, input[3] as i32, input[4] > 0);
    return new CoveragePart(native, rows, given[3], input[2], input[3] > 0);
  }

  private open(): void {
    const given = this.given;
    const sheet = new Sheet(given[0], given[1], given[2], given[3], given[4], given[5]);
    this.sheet = sheet;
    this.pricing = new Pricing(this.native, sheet, this.parts);
    this.exchange = new Exchange(this.native, sheet, this.parts);
  }
}
