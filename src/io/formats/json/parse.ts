import { rowFault } from '../../errors.js';
import { limits } from '../../limits.js';

/** `JSON.parse`, with a fault in place of its error. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw rowFault('bad-json', `this is not valid JSON (${(error as Error).message})`);
  }
}

/** Printing or storing a deeper one would overflow the stack. */
export function tooDeep(): Error {
  return rowFault('limit', `the record is nested deeper than the limit of ${limits.jsonDepth} levels`);
}
