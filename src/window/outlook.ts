// Any of a block's last stretches may one day be all that is left of it, so its pool keeps the best items of each.
import type { Candidate } from '../solve/shares.js';

/** A stretch needs so many rivals for each pick, and this many more. All stretches together get `room` times that. */
const RIVALS = { perPick: 2, more: 24, room: 8 };
/** Keeps out no item that ties with the last rival. */
const BELOW_TIES = 1 - 1e-9;

export const rivalsFor = (picks: number): number => RIVALS.perPick * picks + RIVALS.more;

/**
 * Those that fewer than `rivals` later ones match in score, which is known as a skyband. Where scores keep falling
 * that is all of them, so a near match must then do.
 */
export function unmatched(latestFirst: readonly Candidate[], scores: Float64Array, rivals: number): Candidate[] {
  for (let slack = 0; ; slack = 2 * slack + 0.002) {
    const rising: number[] = [];
    const found = latestFirst.filter(({ place }) => {
      const score = scores[place];
      if (rising.length === rivals && !(score > rising[0] * (1 + slack))) return false;
      if (rising.length === rivals) rising.shift();
      rising.splice(rising.findLastIndex((one) => one < score) + 1, 0, score);
      return true;
    });
    if (found.length <= RIVALS.room * rivals || slack > 1e6) return found.slice(0, RIVALS.room * rivals);
  }
}

/** A threshold that `count` of these scores pass, or all of them if they are fewer. */
export function levelOf(scores: ArrayLike<number>, count: number): number {
  const level = Float64Array.from(scores).sort()[Math.max(scores.length - Math.ceil(count), 0)];
  return level > 0 ? BELOW_TIES * level : 0;
}
