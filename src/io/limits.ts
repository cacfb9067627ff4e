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
  /** Bytes that are unpacked or read in one piece: a Parquet page, an Arrow batch, or a stream whose index is at its end. */
  heldBytes: 2 ** 31,
  /** Bytes of XML that a sheet, or a workbook's table of texts, unpacks to. */
  sheetBytes: 2 ** 28,
  /** Rows times columns of a sheet. */
  sheetCells: 50_000_000,
  /** Bytes that an array in a compressed .npz file unpacks to. */
  arrayBytes: 2 ** 36,
  /** Entries or rows of a sparse matrix that is read whole. */
  sparseEntries: 100_000_000,
} as const;

export function sizeInWords(bytes: number): string {
  return bytes >= 2 ** 30 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
}

/** An input is judged by its first 100 rows, or by fewer if they are very long. */
export function isSampleFull(rows: number, bytes: number): boolean {
  return rows >= 100 || (rows >= 8 && bytes >= 2 ** 18);
}
