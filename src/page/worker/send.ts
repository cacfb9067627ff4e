import type { Message } from '../model/protocol.js';

export function send(message: Message): void {
  postMessage(message);
}
