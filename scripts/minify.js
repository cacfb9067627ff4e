// Makes the library's entry small, and keeps its errors readable.
import { minifySync, parseSync } from 'rolldown/utils';

const BROKEN_AROUND = /^(ThrowStatement|FunctionDeclaration|MethodDefinition)$/;

/** `publicNames` stay, so that a stack trace says `maximize` and a logged error `AllotError`. */
export function minify(source, publicNames) {
  const { code, errors } = minifySync('index.js', source, {
    module: true,
    compress: { target: 'es2022' },
    mangle: { reserved: [...publicNames, 'exports', 'module'] },
  });
  if (errors.length > 0) throw new Error(`the entry cannot be minified: ${errors[0].message}`);
  return breakLines(inAscii(code));
}

/** One wider character makes V8 hold the whole source at two bytes a character, which is slower to parse. */
function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Node prints the line of an uncaught error, which would be the whole library. */
function breakLines(code) {
  const ends = [0, code.length];
  for (const node of nodesOf(parseSync('index.js', code).program)) {
    if (BROKEN_AROUND.test(node.type)) ends.push(node.end);
  }
  ends.sort((first, second) => first - second);
  return ends
    .map((end, at) => code.slice(ends[at - 1] ?? 0, end))
    .filter(Boolean)
    .join('\n');
}

function* nodesOf(node) {
  if (node.type) yield node;
  for (const child of Object.values(node)) if (child && typeof child === 'object') yield* nodesOf(child);
}
