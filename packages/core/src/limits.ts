/** Sizes past which mort refuses at once. Each is well above real use. */
export const limits = Object.freeze({
  /** The highest age in data. */
  age: 150,
  /** The span of calendar years in data. */
  years: 2000,
  /** Bytes in a zip file or a workbook. */
  fileBytes: 500_000_000,
  /** Bytes unpacked from a zip file or a workbook. */
  unpackedBytes: 200_000_000,
  /** Bytes in a text file. */
  textBytes: 200_000_000,
  /** Lines in a text file, or rows in a sheet. */
  tableRows: 2_000_000,
  /** Columns in a table, as in Excel. */
  tableColumns: 16_384,
  /** Rows times columns in a table. */
  tableCells: 20_000_000,
  /** Years that a projection may run ahead. */
  horizon: 150,
  /** Simulated paths. */
  paths: 1_000_000,
  /** Bootstrap replicates. */
  replicates: 1_000_000,
});
