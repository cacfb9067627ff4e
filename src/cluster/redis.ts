import type { Redis } from 'ioredis';

/** Redis or the packages for it cannot be used. The message holds no password. */
export class ClusterError extends Error {}

export interface Connection {
  bullmq: typeof import('bullmq');
  /** It reconnects for ever, and holds commands back meanwhile. */
  redis: Redis;
  /** Host and port, for messages. */
  address: string;
  /** Waits for Redis, but not for ever. */
  answer<T>(request: Promise<T>): Promise<T>;
}

const CONNECT_SECONDS = 5;
/** Long enough for a restart. */
const OUTAGE_SECONDS = 20;
const RECONNECT_MS = 250;

/** ioredis would fill in a missing host, and there is to be no default. */
export function isRedisUrl(text: string): boolean {
  return /^rediss?:\/\//.test(text) && URL.canParse(text) && new URL(text).hostname !== '';
}

export async function connect(url: string): Promise<Connection> {
  const [bullmq, ioredis] = await loadPackages();
  const address = new URL(url).host;
  const redis = new ioredis.Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
  });
  let cause: string | undefined;
  redis.on('error', (error: NodeJS.ErrnoException) => {
    cause = error.message || error.code;
  });

  async function within<T>(seconds: number, request: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const expiry = new Promise<never>((_, reject) => {
      timer = setTimeout(reject, seconds * 1000, new Error(`no answer for ${seconds} seconds`));
    });
    try {
      return await Promise.race([request, expiry]);
    } catch (error) {
      throw new ClusterError(`cannot use Redis at ${address}: ${cause ?? (error as Error).message}`);
    } finally {
      clearTimeout(timer);
    }
  }

  redis.on('ready', () => {
    cause = undefined;
  });
  try {
    await within(CONNECT_SECONDS, redis.connect());
  } catch (error) {
    redis.disconnect();
    throw error;
  }
  return { bullmq, redis, address, answer: (request) => within(OUTAGE_SECONDS, request) };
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
