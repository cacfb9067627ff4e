// Hyparquet's own readers unpack a whole row group, which may be gigabytes. These are the steps for a single page.

export { parquetHeader } from 'hyparquet/src/column.js';
export { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
export { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
export { parquetMetadata, parquetSchema } from 'hyparquet/src/metadata.js';
export { readPlain } from 'hyparquet/src/plain.js';
export { getMaxDefinitionLevel } from 'hyparquet/src/schema.js';
