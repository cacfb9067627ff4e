import type { Redis } from 'ioredis';
import { Board } from './board.js';
import { QUEUE } from './protocol.js';
import { causeOf, checkServer } from './server.js';
import { parseRedisUrl } from './url.js';

/** Redis or the packages for it cannot be used. The message holds no password. */
export class ClusterError extends Error {}

export interface Connection {
  bullmq: typeof import('bullmq');
  /** It reconnects for ever, and holds commands back meanwhile. */
  redis: Redis;
  queueOptions: { connection: Redis; prefix: string; skipVersionCheck: boolean };
  /** Host and port, for messages. */
  address: string;
  boardOf(round: string): Board;
  /** Waits for Redis, but not for ever, and not past the signal. */
  answer<T>(request: Promise<T>): Promise<T>;
}

export interface Listener {
  signal: AbortSignal;
  onNote(note: string): void;
}

const CONNECT_SECONDS = 5;
/** Long enough for a restart. */
const OUTAGE_SECONDS = 20;
const RECONNECT_MS = 250;
/** Redis's limits on one request cannot be set below 1 MB. */
const SAFE_BYTES = 2 ** 19;
/** A restart cuts off one attempt, and a limit all of them. */
const LARGE_ATTEMPTS = 3;

export async function connect(url: string, { signal, onNote }: Listener): Promise<Connection> {
  const { options, keyPrefix, address, ignored } = parseRedisUrl(url);
  if (ignored.length > 0) onNote(`the Redis URL's ${ignored.join(', ')} has no effect`);
  const [bullmq, ioredis] = await loadPackages();
  const redis = new ioredis.Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    // The check for a server that is still loading its data needs INFO, which a user may lack.
    enableReadyCheck: false,
    reconnectOnError: ({ message }) => message.startsWith('LOADING') && 2,
    // By default, a server that does not answer holds up the end of the process for two seconds.
    disconnectTimeout: RECONNECT_MS,
  });
  let outage: string | undefined;
  redis.on('error', (error: NodeJS.ErrnoException) => {
    outage = error.message || error.code;
  });
  redis.on('ready', () => {
    outage = undefined;
  });

  async function within<T>(seconds: number, request: Promise<T>): Promise<T> {
    let giveUp = (): void => undefined;
    const expiry = new Promise<never>((_, reject) => {
      giveUp = () => reject(new Error(`no answer for ${seconds} seconds`));
    });
    // Counted in ticks, so that time in which this process is suspended is not held against Redis.
    let ticks = 0;
    const timer = setInterval(() => ++ticks * RECONNECT_MS >= seconds * 1000 && giveUp(), RECONNECT_MS);
    if (signal.aborted) setTimeout(giveUp);
    signal.addEventListener('abort', giveUp);
    try {
      return await Promise.race([request, expiry]);
    } catch (error) {
      signal.throwIfAborted();
      throw new ClusterError(`cannot use Redis at ${address}: ${outage ?? causeOf(error as Error)}`);
    } finally {
      clearInterval(timer);
      signal.removeEventListener('abort', giveUp);
    }
  }

  try {
    await within(
      CONNECT_SECONDS,
      redis.connect().then(() => checkServer(redis, onNote)),
    );
  } catch (error) {
    redis.disconnect();
    throw error;
  }
  const prefix = `${keyPrefix}bull`;
  return {
    bullmq,
    redis,
    address,
    // checkServer has done BullMQ's checks, which would print the same warning for each of its connections.
    queueOptions: { connection: redis, prefix, skipVersionCheck: true },
    boardOf: (round) =>
      new Board(redis, `${prefix}:${QUEUE}:board:${round}`, (...request) => sendLarge(redis, ...request)),
    answer: (request) => within(OUTAGE_SECONDS, request),
  };
}

/**
 * Redis closes a connection that sends it too much, with no word, and ioredis would send the same again for ever. So a
 * large request goes over a connection of its own, which nothing else waits behind and which is not opened again.
 */
async function sendLarge(
  redis: Redis,
  what: string,
  text: string,
  send: (redis: Redis) => Promise<unknown>,
): Promise<unknown> {
  const bytes = Buffer.byteLength(text);
  if (bytes < SAFE_BYTES) return send(redis);
  for (let attempt = 1; ; attempt++) {
    // This waits for a Redis that is away.
    await redis.ping();
    const own = redis.duplicate({ retryStrategy: null, reconnectOnError: null }).on('error', () => undefined);
    let isOpen = false;
    try {
      await own.connect();
      isOpen = true;
      return await send(own);
    } catch (error) {
      if (attempt < LARGE_ATTEMPTS) continue;
      const { name, message } = error as Error;
      if (!isOpen || (name === 'ReplyError' && !message.includes('Protocol error'))) throw error;
      const limits = 'raise its client-query-buffer-limit and proto-max-bulk-len above that';
      throw new Error(`it closes the connection when it is sent ${what}, of ${(bytes / 1e6).toFixed(1)} MB; ${limits}`);
    } finally {
      own.disconnect();
    }
  }
}

async function loadPackages(): Promise<[typeof import('bullmq'), { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new ClusterError(
      '--redis needs two optional packages; install them beside allot: npm install bullmq ioredis',
    );
  }
}
