// Makes the library's entry small, and keeps its errors readable.
import { minifySync } from 'rolldown/utils';
import { edited, nodesOf, parse } from './syntax.js';

const LONG_LINE = 400;
const LONGER_THAN_ANY_MESSAGE = 10_000;
const ENDS_LINE = /^(ThrowStatement|FunctionDeclaration|MethodDefinition)$/;

/** `publicNames` stay, so that a stack trace says `maximize` and a logged error `AllotError`. */
export function minify(source, publicNames, mangleProps) {
  const { code, errors, mangleCache } = minifySync('index.js', withConstants(source), {
    module: true,
    compress: { target: 'es2022' },
    mangle: { reserved: [...publicNames, 'exports', 'module'] },
    mangleProps,
  });
  if (errors.length > 0) throw new Error(`the entry cannot be minified: ${errors[0].message}`);
  return { code: breakLines(withCoreLast(inAscii(code))), cache: mangleCache };
}

/** One wider character makes V8 hold the whole source at two bytes a character, which is slower to parse. */
function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The bundler turns `const` into `var`, and the minifier inlines only the former. */
function withConstants(bundle) {
  const program = parse('index.js', bundle);
  const targets = nodesOf(program).flatMap(({ type, left, argument }) =>
    type === 'AssignmentExpression' || type === 'UpdateExpression' ? (left ?? argument) : [],
  );
  const assigned = new Set(
    targets.flatMap((target) => (target.type === 'MemberExpression' ? [] : nodesOf(target))).map(({ name }) => name),
  );
  // An enum's first value reads the enum's own name.
  const isConstant = ({ id, init }) =>
    init &&
    !assigned.has(id.name) &&
    !(init.type === 'CallExpression' && nodesOf(init).some(({ name }) => name === id.name));
  const constants = program.body.filter(({ kind, declarations }) => kind === 'var' && declarations.every(isConstant));
  return edited(
    bundle,
    constants.map(({ start }) => ({ start, end: start + 'var'.length, text: 'const' })),
  );
}

/** In the midst of code, the core's text spoils gzip's tables for both. */
function withCoreLast(code) {
  const isCore = ({ type, start, end }) => type.endsWith('Literal') && end - start > LONGER_THAN_ANY_MESSAGE;
  const core = nodesOf(parse('index.js', code)).find(isCore);
  if (!core) return code;
  const { start, end } = core;
  return `${edited(code, [{ start, end, text: ' coreAsText' }])}\nvar coreAsText=${code.slice(start, end)};`;
}

/** Node prints the line of an uncaught error, which would be the whole library. */
function breakLines(code) {
  const ends = nodesOf(parse('index.js', code)).filter(({ type }) => ENDS_LINE.test(type));
  const breaks = [];
  for (const { end } of ends.sort((first, second) => first.end - second.end)) {
    if (end - (breaks.at(-1)?.end ?? 0) > LONG_LINE) breaks.push({ start: end, end, text: '\n' });
  }
  return edited(code, breaks);
}
