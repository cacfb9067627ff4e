// Amounts add up as they do on paper: three units at 0.1 fit a budget of 0.3.

/** Eight roundings: an amount's own, its product's, the sum's and the limit's take four. */
const ROUNDING: f64 = 8.881784197001252e-16;
/** Under half a cent, however large the limit. */
const MOST_SLACK: f64 = 0.004;

/** How far a sum may pass a limit, or fall short of it, and still equal it on paper. */
export function slackOf(limit: f64): f64 {
  return Math.min(limit * ROUNDING, MOST_SLACK);
}

/** How many units still fit, where `room` is what is left of `limit`. */
export function unitsWithin(room: f64, cost: f64, limit: f64): f64 {
  return Math.max(Math.floor((room + slackOf(limit)) / cost), 0);
}

/** What `total + term` loses to rounding (Knuth's two-sum). Kept aside, it stops errors from piling up. */
export function lostInSum(total: f64, term: f64): f64 {
  const sum = total + term;
  const taken = sum - total;
  return total - (sum - taken) + (term - taken);
}
