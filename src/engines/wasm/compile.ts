import { fromBase64 } from '../../base64.js';
import { binary } from './binary.generated.js';

interface NativeDecoder {
  Buffer?: { from(text: string, encoding: 'base64'): BufferSource };
}

export function compile(): WebAssembly.Module {
  // Where the runtime has its own decoder, that saves a sixth of the start-up time.
  const bytes = (globalThis as NativeDecoder).Buffer?.from(binary, 'base64') ?? fromBase64(binary);
  return new WebAssembly.Module(bytes);
}
