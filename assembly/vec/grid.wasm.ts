// Squared distances between points with 16-bit coordinates. They are whole numbers, so no order of summing matters.
import { Numbers } from './pointers.wasm.ts';

/** Four rows by eight points: the eight sums and their operands just fit the sixteen registers of x86-64. */
export function denseDistances(
  rows: Numbers<i32>,
  rowCount: i32,
  panel: Numbers<i32>,
  points: i32,
  stride: i32,
  out: Numbers<i32>,
  outStride: i32,
): void {
  const rowBytes = usize(stride) << 2;
  for (let point = 0; point < points; point += 8) {
    const block = panel.from(point * stride);
    for (let row = 0; row < rowCount; row += 4) {
      const first = changetype<usize>(rows.from(row * stride));
      const second = first + rowBytes;
      const third = second + rowBytes;
      const fourth = third + rowBytes;
      let low0 = i32x4.splat(0);
      let low1 = low0;
      let low2 = low0;
      let low3 = low0;
      let high0 = low0;
      let high1 = low0;
      let high2 = low0;
      let high3 = low0;
      for (let at: usize = 4; at < rowBytes; at += 4) {
        const low = v128.load(changetype<usize>(block) + (at << 3));
        const high = v128.load(changetype<usize>(block) + (at << 3), 16);
        let pair = v128.load32_splat(first + at);
        low0 = i32x4.add(low0, i32x4.dot_i16x8_s(pair, low));
        high0 = i32x4.add(high0, i32x4.dot_i16x8_s(pair, high));
        pair = v128.load32_splat(second + at);
        low1 = i32x4.add(low1, i32x4.dot_i16x8_s(pair, low));
        high1 = i32x4.add(high1, i32x4.dot_i16x8_s(pair, high));
        pair = v128.load32_splat(third + at);
        low2 = i32x4.add(low2, i32x4.dot_i16x8_s(pair, low));
        high2 = i32x4.add(high2, i32x4.dot_i16x8_s(pair, high));
        pair = v128.load32_splat(fourth + at);
        low3 = i32x4.add(low3, i32x4.dot_i16x8_s(pair, low));
        high3 = i32x4.add(high3, i32x4.dot_i16x8_s(pair, high));
      }
      const to = out.from(row * outStride + point);
      inline.always(storeDistances(to, first, block, low0, high0));
      inline.always(storeDistances(to.from(outStride), second, block, low1, high1));
      inline.always(storeDistances(to.from(2 * outStride), third, block, low2, high2));
      inline.always(storeDistances(to.from(3 * outStride), fourth, block, low3, high3));
    }
  }
}

function storeDistances(out: Numbers<i32>, row: usize, block: Numbers<i32>, low: v128, high: v128): void {
  const norm = v128.load32_splat(row);
  out.setLanes(0, i32x4.sub(i32x4.add(norm, block.lanes(0)), i32x4.add(low, low)));
  out.setLanes(4, i32x4.sub(i32x4.add(norm, block.lanes(4)), i32x4.add(high, high)));
}

export function denseCount(list: Numbers<i32>, length: i32, most: i32): i32 {
  const limit = i32x4.splat(most);
  let above = i32x4.splat(0);
  let at = 0;
  for (; at + 8 <= length; at += 8) {
    above = i32x4.add(above, i32x4.add(i32x4.gt_s(list.lanes(at), limit), i32x4.gt_s(list.lanes(at + 4), limit)));
  }
  // A lane that is above counts −1.
  let count = at + i32x4.extract_lane(above, 0) + i32x4.extract_lane(above, 1);
  count += i32x4.extract_lane(above, 2) + i32x4.extract_lane(above, 3);
  for (; at < length; at++) count += i32(list.at(at) <= most);
  return count;
}

export function denseCollect(list: Numbers<i32>, length: i32, above: i32, most: i32, out: Numbers<i32>): i32 {
  const floor = i32x4.splat(above);
  const limit = i32x4.splat(most);
  let found = 0;
  let at = 0;
  for (; at + 8 <= length; at += 8) {
    const low = list.lanes(at);
    const high = list.lanes(at + 4);
    const lowFits = v128.andnot(i32x4.gt_s(low, floor), i32x4.gt_s(low, limit));
    const highFits = v128.andnot(i32x4.gt_s(high, floor), i32x4.gt_s(high, limit));
    let mask = i16x8.bitmask(i16x8.narrow_i32x4_s(lowFits, highFits));
    for (; mask; mask &= mask - 1) out.set(found++, at + ctz(mask));
  }
  for (; at < length; at++) if (list.at(at) > above && list.at(at) <= most) out.set(found++, at);
  return found;
}
