import { type Fault, fileFault } from '../errors.js';

export function damaged(cause?: string): Fault {
  return fileFault('damaged', `the file is cut off or damaged${cause ? ` (${cause})` : ''}; fetch or save it again`);
}
