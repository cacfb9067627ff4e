import { describePlace, type Finding, type Place } from '../../io/findings.js';

/** An error or a note as plain JSON. Whoever must tell one from another goes by its code, never by its words. */
export interface Remark {
  code: string;
  place?: Place;
  /** The words after the place. */
  problem: string;
}

export function remarkOfFinding({ code, place, problem }: Finding): Remark {
  return { code, place, problem };
}

export function wordsOf({ place, problem }: Remark): string {
  return place ? `${describePlace(place)}: ${problem}` : problem;
}
