import { Doubles, doubles } from './vector.ts';

/** The entry that would stand at `place` if the list were sorted (Hoare's FIND). It reorders the list. */
function entryAt(list: Doubles, place: i32): f64 {
  let turn: f64 = 0;
  for (let low = 0, high = list.length - 1; low < high; ) {
    // Steps of the golden ratio fit no pattern that a stream's scores may have.
    turn += 0.6180339887498949;
    const pivot = list[low + (Math.floor((turn - Math.floor(turn)) * (high - low)) as i32)];
    let left = low;
    let right = high;
    while (left <= right) {
      while (list[left] < pivot) left++;
      while (pivot < list[right]) right--;
      if (left > right) break;
      const entry = list[left];
      list[left++] = list[right];
      list[right--] = entry;
    }
    if (right < place) low = left;
    if (place < left) high = right;
  }
  return list[place];
}

/** The places of the `count` highest scores, and those that are `pinned`, in order. The earlier wins a tie, and NaN is high. */
export function highestOf(scores: Doubles, count: f64, pinned: i32[]): i32[] {
  const size = scores.length;
  const first = Math.max(size - Math.floor(count), 0) as i32;
  const list = doubles(size);
  for (let place = 0; place < size; place++) list[place] = isNaN(scores[place]) ? Infinity : scores[place];
  const least = first < size ? entryAt(list, first) : Infinity;
  let ties = 0;
  for (let at = first; at < size; at++) if (list[at] === least) ties++;
  const isPinned = doubles(size);
  for (let at = 0; at < pinned.length; at++) isPinned[pinned[at]] = 1;
  const places: i32[] = [];
  for (let place = 0; place < size; place++) {
    if ((scores[place] === least ? ties-- > 0 : !(scores[place] < least)) || isPinned[place] > 0) places.push(place);
  }
  return places;
}
