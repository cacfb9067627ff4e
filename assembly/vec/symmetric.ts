// Square matrices, row by row (Golub and Van Loan, Matrix Computations).
import { matrixOf } from './lists.ts';
import { addScaled, copy, Doubles, dot, dots, doubles, rotate, scale } from './vector.ts';

const MOST_SWEEPS = 30;

export function identity(width: i32): Doubles {
  const square = matrixOf(width, width);
  for (let at = 0; at < square.length; at += width + 1) square[at] = 1;
  return square;
}

/** square += factor · v · vᵀ */
export function addOuter(square: Doubles, vectors: Doubles, at: i32, factor: f64, width: i32): void {
  for (let row = 0; row < width; row++) addScaled(square, row * width, vectors, at, factor * vectors[at + row], width);
}

/** AᵀA */
export function gramOf(rows: Doubles, width: i32): Doubles {
  const square = matrixOf(width, width);
  for (let row = 0; row < width; row++) addOuter(square, rows, row * width, 1, width);
  return square;
}

/** A·Bᵀ */
export function productOf(first: Doubles, second: Doubles, width: i32): Doubles {
  const square = matrixOf(width, width);
  const line = doubles(width);
  for (let row = 0; row < width; row++) {
    dots(line, second, 0, width, first, row * width, width);
    copy(square, row * width, line, 0, width);
  }
  return square;
}

export function transposeOf(square: Doubles, width: i32): Doubles {
  const out = matrixOf(width, width);
  for (let row = 0; row < width; row++) {
    for (let column = 0; column < width; column++) out[column * width + row] = square[row * width + column];
  }
  return out;
}

/** The lower triangular L with L·Lᵀ = square, where no squared pivot is taken for less than `least`. */
export function choleskyOf(square: Doubles, least: f64, width: i32): Doubles {
  const lower = matrixOf(width, width);
  for (let row = 0; row < width; row++) {
    const start = row * width;
    for (let column = 0; column < row; column++) {
      const left = square[start + column] - dot(lower, start, lower, column * width, column);
      lower[start + column] = left / lower[column * width + column];
    }
    lower[start + row] = Math.sqrt(Math.max(square[start + row] - dot(lower, start, lower, start, row), least));
  }
  return lower;
}

export function inverseOfLower(lower: Doubles, width: i32): Doubles {
  const inverse = identity(width);
  for (let row = 0; row < width; row++) {
    const start = row * width;
    for (let column = 0; column < row; column++) {
      addScaled(inverse, start, inverse, column * width, -lower[start + column], column + 1);
    }
    scale(inverse, start, inverse, start, 1 / lower[start + row], row + 1);
  }
  return inverse;
}

/**
 * Turns the rows of A against each other until their cosines are under `tolerance` (one-sided Jacobi). AᵀA stays as it
 * is, and the rows become its eigenvectors, each times the root of its eigenvalue. Returns their squared lengths.
 */
export function orthogonalize(rows: Doubles, tolerance: f64, width: i32): Doubles {
  const squares = doubles(width);
  for (let sweep = 0, turns = 1; turns > 0 && sweep < MOST_SWEEPS; sweep++) {
    turns = 0;
    for (let row = 0; row < width; row++) squares[row] = dot(rows, row * width, rows, row * width, width);
    for (let first = 0; first < width; first++) {
      for (let second = first + 1; second < width; second++) {
        const product = dot(rows, first * width, rows, second * width, width);
        if (!(product * product > tolerance * tolerance * squares[first] * squares[second])) continue;
        const ratio = (squares[second] - squares[first]) / (2 * product);
        const tangent = (ratio < 0 ? -1.0 : 1.0) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(rows, first * width, second * width, cosine, cosine * tangent, width);
        squares[first] -= tangent * product;
        squares[second] += tangent * product;
        turns++;
      }
    }
  }
  for (let row = 0; row < width; row++) squares[row] = dot(rows, row * width, rows, row * width, width);
  return squares;
}
