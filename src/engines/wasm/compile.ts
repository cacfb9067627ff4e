import { fromBase64 } from '../../base64.js';
import { binary } from './binary.generated.js';

export function compile(): WebAssembly.Module {
  return new WebAssembly.Module(fromBase64(binary));
}
