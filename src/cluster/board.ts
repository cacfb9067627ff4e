import type { Redis } from 'ioredis';
import { LEASE_MS } from './protocol.js';

const OUTCOME = 'outcome:';

const PUT = `
  redis.call('hset', KEYS[1], ARGV[1], ARGV[2])
  if ARGV[3] then redis.call('pexpire', KEYS[1], ARGV[3]) end
  return 1`;
/** A write must not bring back a board that is gone: nobody would clear it. */
const PUT_IF_OPEN = `if redis.call('exists', KEYS[1]) == 0 then return 0 end ${PUT}`;

/** Has `send` write a text that may be too long for Redis. `what` names it for the error. */
type SendLarge = (what: string, text: string, send: (redis: Redis) => Promise<unknown>) => Promise<unknown>;

/**
 * A hash with what a round's tasks share, and their outcomes. These hold the user's rows, so they stay out of BullMQ,
 * which copies a job's result into its log of events. The board expires unless its submitter renews it.
 */
export class Board {
  constructor(
    private readonly redis: Redis,
    private readonly key: string,
    private readonly sendLarge: SendLarge,
  ) {}

  async open(shared: object): Promise<void> {
    const text = JSON.stringify(shared);
    await this.sendLarge('what all shards share', text, (redis) =>
      redis.eval(PUT, 1, this.key, 'shared', text, LEASE_MS),
    );
  }

  /** Returns whether it is still open. It writes a field, so that a full Redis shows here and not only on workers. */
  async renew(): Promise<boolean> {
    return (await this.redis.eval(PUT_IF_OPEN, 1, this.key, 'renewed', 1, LEASE_MS)) === 1;
  }

  async close(): Promise<void> {
    await this.redis.del(this.key);
  }

  /** Milliseconds since it was renewed; undefined if it is closed. */
  async silence(): Promise<number | undefined> {
    const left = await this.redis.pttl(this.key);
    return left < 0 ? undefined : LEASE_MS - left;
  }

  async shared<Shared>(): Promise<Shared | null> {
    return JSON.parse((await this.redis.hget(this.key, 'shared')) ?? 'null');
  }

  async post(index: number, outcome: unknown): Promise<void> {
    const text = JSON.stringify(outcome);
    await this.sendLarge('the outcome', text, (redis) => redis.eval(PUT_IF_OPEN, 1, this.key, OUTCOME + index, text));
  }

  /** The tasks whose outcomes are waiting. */
  async posted(): Promise<number[]> {
    const fields = await this.redis.hkeys(this.key);
    return fields.filter((field) => field.startsWith(OUTCOME)).map((field) => Number(field.slice(OUTCOME.length)));
  }

  /** Removes an outcome, so that Redis holds only a few at a time. */
  async take<Outcome>(index: number): Promise<Outcome | null> {
    const text = await this.redis.hget(this.key, OUTCOME + index);
    await this.redis.hdel(this.key, OUTCOME + index);
    return JSON.parse(text ?? 'null');
  }
}
