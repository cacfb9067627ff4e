// Finds the members of classes that nothing outside the entry can know by name, so that the minifier may shorten them.
import { nodesOf, parse } from './syntax.js';

const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g;

/** Every word of some declaration files, but for their comments. */
export const wordsIn = (texts) => texts.flatMap((text) => text.replace(COMMENTS, '').match(/[\w$]+/g) ?? []);

const nameOf = (key, computed) => (computed ? [] : (key?.name ?? []));

function membersOf({ type, key, computed, left }) {
  if (type === 'MethodDefinition') return nameOf(key, computed);
  return type === 'AssignmentExpression' && left.object?.type === 'ThisExpression'
    ? nameOf(left.property, left.computed)
    : [];
}

/** A key of a plain object may be stored or handed to the caller, and any text may serve as a key. */
function dataOf({ type, properties, value }) {
  if (type === 'ObjectExpression') return properties.flatMap(({ key, computed }) => nameOf(key, computed));
  return type === 'Literal' ? value : type === 'TemplateElement' ? value.cooked : [];
}

/** `known` has the names that callers, runtimes, stored files or the WASM core share with the bundle. */
export function privateMembers(bundle, known) {
  const nodes = nodesOf(parse('index.js', bundle));
  const kept = new Set([...known, ...nodes.flatMap(dataOf)]);
  return [...new Set(nodes.flatMap(membersOf))].filter((name) => !kept.has(name));
}
