/** Past these, input is refused before it can fill the memory. */
export const limits = {
  /** Bytes in a line, a quoted row or a JSON record. */
  lineBytes: 32 * 2 ** 20,
  /** Cells in a row, or entries in a dense vector. */
  columns: 1_000_000,
  /** Lines that the quoted cells of one row may span. */
  quotedLines: 10_000,
  /** Lists and objects inside one another in a JSON record. */
  jsonDepth: 100,
  /** Bytes in a Fortran-order .npy file, which cannot be streamed. */
  fortranBytes: 2 ** 30,
} as const;
