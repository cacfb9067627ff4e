// The workspace in plain loops: what assembly/dense does with SIMD.
import { squaredDistance } from '../../objectives/shared/linear-algebra.js';
import { PANEL_GROUP, roundUp, type Workspace } from './workspace.js';

export const plainWorkspace: Workspace = {
  allocate(bytes) {
    const buffer = new ArrayBuffer(roundUp(bytes, 8));
    return { doubles: new Float64Array(buffer), words: new Int32Array(buffer) };
  },
  free() {},
  dispose() {},

  distances({ words: rows }, rowCount, { words: panel }, first, points, stride, { words: out }, outAt, outStride) {
    for (let point = 0; point < points; point++) {
      const lane = point % PANEL_GROUP;
      const start = (first + point - lane) * stride + lane;
      for (let row = 0; row < rowCount; row++) {
        let dot = 0;
        for (let at = 1; at < stride; at++) {
          const own = rows[row * stride + at];
          const other = panel[start + at * PANEL_GROUP];
          dot = (dot + Math.imul(own >> 16, other >> 16) + Math.imul((own << 16) >> 16, (other << 16) >> 16)) | 0;
        }
        out[outAt + row * outStride + point] = rows[row * stride] + panel[start] - 2 * dot;
      }
    }
  },

  count({ words }, from, length, most) {
    let count = 0;
    for (let at = from; at < from + length; at++) if (words[at] <= most) count++;
    return count;
  },

  collect({ words }, from, length, above, most, { words: out }) {
    let found = 0;
    for (let at = 0; at < length; at++) if (words[from + at] > above && words[from + at] <= most) out[found++] = at;
    return found;
  },

  dots({ doubles: rows }, from, count, stride, { doubles: x }, length, { doubles: out }) {
    for (let row = 0; row < roundUp(count, 4); row++) {
      const start = from + row * stride;
      let even = 0;
      let odd = 0;
      for (let at = 0; at < length; at += 2) {
        even += x[at] * rows[start + at];
        odd += x[at + 1] * rows[start + at + 1];
      }
      out[row] = even + odd;
    }
  },

  gaps({ doubles: rows }, count, { doubles: x }, length, { doubles: out }) {
    for (let row = 0; row < count; row++) out[row] = squaredDistance(x, 0, rows, row * length, length);
  },

  subtract({ doubles: rows }, count, length, { doubles: factors }, { doubles: out }, outAt) {
    for (let row = 0; row < count; row += 4) {
      for (let column = 0, at = row * length; column < length; column++, at++) {
        const early = factors[row] * rows[at] + factors[row + 1] * rows[at + length];
        const late = factors[row + 2] * rows[at + 2 * length] + factors[row + 3] * rows[at + 3 * length];
        out[outAt + column] -= early + late;
      }
    }
  },
};
