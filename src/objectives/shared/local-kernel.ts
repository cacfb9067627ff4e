// A built-in kernel is portable code, so JavaScript can also run it directly, outside any engine.
import type { Host } from '../../../assembly/model/host.ts';
import { Item } from '../../../assembly/model/item.ts';
import type { Kernel } from '../../../assembly/model/kernel.ts';
import type { Model } from '../definition.js';

/** Only for a model that calls nothing back, and so needs no host. */
export function localKernel(model: Model): Kernel {
  return model.createKernel(undefined as unknown as Host);
}

export function localItem(data: Float64Array, index: number): Item {
  return Object.assign(new Item(), { index, data, length: data.length, isRetained: true });
}
