import { CALLBACKS, CallbackKernel } from '../../../assembly/objectives/callbacks.ts';
import type { Callbacks } from '../../engine/host.js';
import type { Model } from '../definition.js';

export function callbackModel(createCallbacks: () => Callbacks): Model {
  return { kind: CALLBACKS, parameters: [], createKernel: (host) => new CallbackKernel(host), createCallbacks };
}
