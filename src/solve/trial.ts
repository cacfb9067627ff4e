import type { Engine } from '../engines/engine.js';
import { Account } from '../problem/amounts.js';
import { Ledger, type Limits } from '../problem/ledger.js';
import type { Terms } from '../problem/terms.js';

/** An item that may get units. Only the source of its gains understands the handle. */
export interface Candidate {
  readonly index: number;
  readonly terms: Terms;
  readonly handle: unknown;
}

export interface Share {
  of: Candidate;
  count: number;
}

/** Units, and what they add to those before them. */
export interface Portion extends Share {
  gain: number;
}

export type Gains = Pick<Engine, 'createAllocation' | 'gain' | 'add' | 'release' | 'openGreedy'>;

export interface Tally {
  queries: number;
  /** The caller wants what there is, now. */
  isStopped?: boolean;
}

const UNLIMITED: Limits = { budget: Number.POSITIVE_INFINITY, groups: undefined, minimums: new Map() };

/** An allocation being built from retained items. It changes nothing in the run unless it is installed. */
export class Trial {
  readonly allocation: unknown;
  readonly ledger: Ledger;
  readonly steps: Portion[] = [];
  /** Units of each item, in the order first picked. */
  readonly counts = new Map<Candidate, number>();
  value = 0;

  constructor(
    readonly gains: Gains,
    readonly tally: Tally = { queries: 0 },
    limits = UNLIMITED,
  ) {
    this.allocation = gains.createAllocation();
    this.ledger = new Ledger(limits);
  }

  heldOf(candidate: Candidate): number {
    return this.counts.get(candidate) ?? 0;
  }

  gain(candidate: Candidate, held: number, count: number): number {
    this.tally.queries++;
    return this.gains.gain(this.allocation, candidate.handle, held, count);
  }

  add(of: Candidate, count: number, gain = this.gain(of, this.heldOf(of), count)): void {
    this.gains.add(this.allocation, of.handle, this.heldOf(of), count, gain);
    this.record(of, count, gain);
  }

  /** For units that the engine has added by itself. */
  record(of: Candidate, count: number, gain: number): void {
    this.counts.set(of, this.heldOf(of) + count);
    this.steps.push({ of, count, gain });
    this.ledger.pay(of.terms, count);
    this.value += gain;
  }

  release(): void {
    this.gains.release(this.allocation);
  }
}

export function totalGain(portions: readonly Portion[]): number {
  return portions.reduce((sum, { gain }) => sum + gain, 0);
}

export function totalCost(shares: readonly Share[]): number {
  const account = new Account();
  for (const { of, count } of shares) account.add(count * of.terms.cost);
  return account.total;
}

/** One portion for each item, in the order first picked. */
export function fold(portions: readonly Portion[]): Portion[] {
  const byItem = new Map<Candidate, Portion>();
  for (const { of, count, gain } of portions) {
    const before = byItem.get(of);
    byItem.set(of, { of, count: count + (before?.count ?? 0), gain: gain + (before?.gain ?? 0) });
  }
  return [...byItem.values()];
}
