// A subtotal may have any name, such as "Digital", and shows by being the sum of the rows next to it.

/** Totals are often rounded. */
const TOLERANCE = 1e-3;
/** Smaller whole numbers add up to the next by chance. */
const LEAST_SUM = 20;
const LONGEST_RUN = 30;
const COLLECTIVE = /^(?:all|alle|tous|toutes|todos|todas|total|sum|summe)\s/i;

export const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= Math.abs(a) * TOLERANCE;
export const isTelling = (sum: number): boolean => !Number.isInteger(sum) || sum >= LEAST_SUM;

/** Such as "All digital". */
export const soundsCollective = (name: string): boolean => COLLECTIVE.test(name);

/**
 * Whether the row is the sum of some rows right above or below it. A collective name needs one column to bear it out,
 * as its price may be a mean. Any other name needs all.
 */
export function isSubtotal(table: number[][], row: number, isCollective: boolean): boolean {
  const own = table[row];
  return [-1, 1].some((step) => {
    const sums = own.map(() => 0);
    const parts = own.map(() => 0);
    for (let at = row + step; table[at] && Math.abs(at - row) <= LONGEST_RUN; at += step) {
      for (const column of own.keys()) {
        sums[column] += table[at][column] || 0;
        if (table[at][column]) parts[column]++;
      }
      const signs = own.filter(
        (value, column) => parts[column] > 1 && isTelling(value) && isClose(value, sums[column]),
      );
      const allAgree = own.every((value, column) => Number.isNaN(value) || isClose(value, sums[column]));
      if (isCollective ? signs.length > 0 : signs.length > 1 && allAgree) return true;
    }
    return false;
  });
}
