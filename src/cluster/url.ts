import { isIP } from 'node:net';
import { unescape as decodeLeniently } from 'node:querystring';
import type { RedisOptions } from 'ioredis';

/** What a Redis URL says. */
export interface Server {
  options: RedisOptions;
  /** Goes before every key. */
  keyPrefix: string;
  /** Host and port, for messages. */
  address: string;
  /** Names in the query that have no meaning here. */
  ignored: string[];
}

/** Its message completes "the URL …", and repeats no part of it, since any may be of a password. */
export class RedisUrlError extends Error {}

const TEXT_OPTIONS = ['username', 'password', 'path', 'connectionName'] as const;
const NUMBER_OPTIONS = ['db', 'port', 'family', 'connectTimeout', 'keepAlive', 'protocol'] as const;
const KNOWN: readonly string[] = [...TEXT_OPTIONS, ...NUMBER_OPTIONS, 'keyPrefix'];

/** ioredis would fill in a missing host, take "/abc" for database 0, and throw on a lone "%". */
export function parseRedisUrl(text: string): Server {
  const url = /^rediss?:\/\//.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || url.hash) {
    throw new RedisUrlError('must be a URL with a host, such as redis://HOST:6379; escape a password as URLs do');
  }
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const inPlace: Record<string, string | undefined> = {
    username: decodeLeniently(url.username),
    password: decodeLeniently(url.password),
    port: url.port,
    db: url.pathname.slice(1),
  };
  const given = (name: string): string | undefined => inPlace[name] || url.searchParams.get(name) || undefined;

  const options: RedisOptions = { host };
  for (const name of TEXT_OPTIONS) if (given(name)) options[name] = given(name);
  for (const name of NUMBER_OPTIONS) {
    const digits = given(name);
    if (digits === undefined) continue;
    if (!/^\d{1,9}$/.test(digits)) {
      throw new RedisUrlError(`must give ${name === 'db' ? 'the database' : name} as a whole number`);
    }
    Object.assign(options, { [name]: Number(digits) });
  }
  // Hosted servers choose their certificate by the name, which TLS does not allow to be an address.
  if (url.protocol === 'rediss:' || given('tls')) options.tls = isIP(host) ? {} : { servername: host };
  const ignored = [...url.searchParams.keys()].filter((name) => name !== 'tls' && !KNOWN.includes(name));
  return { options, keyPrefix: given('keyPrefix') ?? '', address: url.host, ignored };
}
