import type { Message } from '../protocol.js';

export function send(message: Message): void {
  postMessage(message);
}
