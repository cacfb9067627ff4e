// Flechette's own reader wants the whole file in memory. These are the steps for a single record batch.

export { setCompressionCodec } from '@uwdata/flechette/src/compression.js';
export { CompressionType, MessageHeader, Type } from '@uwdata/flechette/src/constants.js';
export { decodeBlocks } from '@uwdata/flechette/src/decode/block.js';
export { decodeMessage } from '@uwdata/flechette/src/decode/message.js';
export { decodeSchema } from '@uwdata/flechette/src/decode/schema.js';
export { createTable } from '@uwdata/flechette/src/decode/table-from-ipc.js';
export { readInt16, readInt64, readObject } from '@uwdata/flechette/src/util/read.js';
export { decompressBlock as decompressLz4Block } from 'lz4js';
