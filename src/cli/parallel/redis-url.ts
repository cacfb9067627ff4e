import { parseRedisUrl, RedisUrlError } from '../../cluster/url.js';
import { UsageError } from '../terminal/failure.js';

/** Not left to Commander, whose message would repeat the password. */
export function requireRedisUrl(text: string): void {
  try {
    parseRedisUrl(text);
  } catch (error) {
    throw error instanceof RedisUrlError ? new UsageError(`--redis ${error.message}`) : error;
  }
}
