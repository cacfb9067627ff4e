import { itemError } from '../../errors.js';
import { isList } from '../shared/checks.js';

/** An item's targets as a list, whose entries are yet to be checked. */
export function targetsOf(item: { targets: unknown }, position: number): ArrayLike<unknown> {
  const targets = item?.targets instanceof Set ? [...item.targets] : item?.targets;
  if (!isList(targets)) throw itemError(position, 'targets', 'an array of strings or numbers', targets);
  return targets;
}
