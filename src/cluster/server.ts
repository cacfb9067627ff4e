// Whether a Redis server can do the work, and what its errors mean.
import type { Redis } from 'ioredis';

/** BullMQ's own minimum. */
const OLDEST_REDIS = 5;

const FULL = 'it is full; raise its maxmemory, or free some of its memory';
const REPLICA = 'it is a read-only replica; name its primary';

/** Redis starts each error with a code. That of a failed transaction hides the code of its cause. */
export function causeOf(error: Error & { previousErrors?: Error[] }): string {
  const { message } = error.previousErrors?.[0] ?? error;
  if (/\bOOM\b/.test(message)) return FULL;
  return /\bREADONLY\b/.test(message) ? REPLICA : message;
}

type Facts = Record<string, string | undefined>;

/** A user who may not call INFO learns the mode from HELLO. A replica shows at the first write. */
async function factsOf(redis: Redis): Promise<Facts> {
  try {
    return Object.fromEntries((await redis.info()).split('\r\n').map((line) => line.split(':', 2)));
  } catch (error) {
    if (!/^(NOPERM|ERR unknown command)/.test((error as Error).message)) throw error;
  }
  const hello = Object.entries((await redis.call('hello').catch(() => ({}))) as object).flat(2);
  return { redis_mode: ['cluster', 'sentinel'].find((mode) => hello.includes(mode)) };
}

export async function checkServer(redis: Redis, onNote: (note: string) => void): Promise<void> {
  const info = await factsOf(redis);
  const { redis_version: version = '', redis_mode: mode, maxmemory_policy: policy = 'noeviction' } = info;
  if (info.cluster_enabled === '1' || mode === 'cluster' || mode === 'sentinel') {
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
