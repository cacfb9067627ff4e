import { Floats } from '../memory';
import { fourDots } from '../objectives/shared/float-dots';

/** out[r] = row r · x, in f32. `count` and `width` are multiples of 4. */
export function roughDots(rows: Floats, count: i32, x: Floats, width: i32, out: Floats): void {
  for (let row = 0; row < count; row += 4) out.setLanes(row, fourDots(x, rows.from(row * width), width));
}
