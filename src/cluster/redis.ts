import type { Redis } from 'ioredis';
import { Board } from './board.js';
import { QUEUE } from './protocol.js';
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
/** BullMQ's own minimum. */
const OLDEST_REDIS = 5;

export async function connect(url: string, { signal, onNote }: Listener): Promise<Connection> {
  const { options, keyPrefix, address, ignored } = parseRedisUrl(url);
  if (ignored.length > 0) onNote(`the Redis URL's ${ignored.join(', ')} has no effect`);
  const [bullmq, ioredis] = await loadPackages();
  const redis = new ioredis.Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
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
    const timer = setTimeout(giveUp, signal.aborted ? 0 : seconds * 1000);
    signal.addEventListener('abort', giveUp);
    try {
      return await Promise.race([request, expiry]);
    } catch (error) {
      signal.throwIfAborted();
      throw new ClusterError(`cannot use Redis at ${address}: ${outage ?? causeOf(error as Error)}`);
    } finally {
      clearTimeout(timer);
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
    boardOf: (round) => new Board(redis, `${prefix}:${QUEUE}:board:${round}`),
    answer: (request) => within(OUTAGE_SECONDS, request),
  };
}

const FULL = 'it is full; raise its maxmemory, or free some of its memory';
const REPLICA = 'it is a read-only replica; name its primary';

/** Redis starts each error with a code. That of a failed transaction hides the code of its cause. */
export function causeOf(error: Error & { previousErrors?: Error[] }): string {
  const { message } = error.previousErrors?.[0] ?? error;
  if (/\bOOM\b/.test(message)) return FULL;
  return /\bREADONLY\b/.test(message) ? REPLICA : message;
}

async function checkServer(redis: Redis, onNote: Listener['onNote']): Promise<void> {
  const lines = (await redis.info()).split('\r\n');
  const info: Record<string, string | undefined> = Object.fromEntries(lines.map((line) => line.split(':', 2)));
  const { redis_version: version = '', redis_mode: mode, maxmemory_policy: policy = 'noeviction' } = info;
  if (info.cluster_enabled === '1' || mode === 'sentinel') {
    throw new Error(`it runs in ${mode ?? 'cluster'} mode, and allot needs a single server`);
  }
  if (info.slave_read_only === '1') throw new Error(REPLICA);
  if (Number.parseInt(version, 10) < OLDEST_REDIS) {
    throw new Error(`it is version ${version}, and allot needs ${OLDEST_REDIS} or newer`);
  }
  // When its own SELECT fails, ioredis goes on in database 0.
  const { db } = redis.options;
  if (db) await redis.select(db).catch(({ message }) => Promise.reject(new Error(`database ${db}: ${message}`)));
  if (policy !== 'noeviction' && info.maxmemory !== '0') {
    onNote(`Redis may drop jobs when it is full, as its maxmemory-policy is ${policy}; noeviction keeps them`);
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
