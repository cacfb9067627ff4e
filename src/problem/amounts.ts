import { lostInSum, slackOf } from '../../assembly/model/money.ts';

/** A sum of money whose rounding errors do not pile up. */
export class Account {
  private sum = 0;
  private lost = 0;

  constructor(amount = 0) {
    this.add(amount);
  }

  add(amount: number): void {
    this.lost += lostInSum(this.sum, amount);
    this.sum += amount;
  }

  get total(): number {
    return this.sum + this.lost;
  }
}

export function exceeds(amount: number, limit: number): boolean {
  return amount - limit > slackOf(limit);
}

/** An amount as it is on paper: 0.1 + 0.2 gives 0.3. */
export function onPaper(amount: number): number {
  return Number.isInteger(amount) ? amount : Number(amount.toPrecision(15));
}

/** By how much `amount` passes `limit`, without the digits that the subtraction lays bare. */
export function excess(amount: number, limit: number): number {
  const decimals = 14 - Math.floor(Math.log10(Math.max(amount, limit)));
  return decimals >= 0 && decimals <= 100 ? Number((amount - limit).toFixed(decimals)) : amount - limit;
}
