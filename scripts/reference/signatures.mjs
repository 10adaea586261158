// Declarations as lines of TypeScript.
import { IntersectionType, ReferenceType, ReflectionKind, ReflectionType } from 'typedoc';

/** @import { DeclarationReflection, ParameterReflection, SignatureReflection, SomeType } from 'typedoc' */

/**
 * As the sources write it: TypeDoc spells out default type arguments, and takes a spread tuple for an array.
 * @param {SomeType | undefined} type
 */
export function typeText(type) {
  return String(type)
    .replaceAll('"', "'")
    .replaceAll('<ArrayBufferLike>', '')
    .replaceAll(', any, any>', '>')
    .replaceAll('...Args[]', '...Args');
}

/** @param {DeclarationReflection | SignatureReflection} generic */
function typeParameters({ typeParameters: parameters }) {
  return parameters?.length ? `<${parameters.map(({ name }) => name).join(', ')}>` : '';
}

/** @param {ParameterReflection} parameter */
function parameter({ name, flags, type, defaultValue }) {
  // An expression would name what users cannot see.
  const shown = /^(-?[\d.][\d.e-]*|'[^']*'|true|false)$/.test(defaultValue ?? '') ? ` = ${defaultValue}` : '';
  const isOptional = !shown && (flags.isOptional || defaultValue !== undefined);
  return `${flags.isRest ? '...' : ''}${name}${isOptional ? '?' : ''}: ${typeText(type)}${shown}`;
}

/**
 * @param {string} name
 * @param {SignatureReflection} signature
 */
function call(name, signature) {
  const parameters = (signature.parameters ?? []).filter(({ name }) => name !== 'this').map(parameter);
  const head = `${name}${typeParameters(signature)}(${parameters.join(', ')})`;
  return signature.kindOf(ReflectionKind.ConstructorSignature) ? head : `${head}: ${typeText(signature.type)}`;
}

/**
 * An inherited static method is generic only in order to return the class that it is called on.
 * @param {string} line
 * @param {DeclarationReflection} member
 */
function forOwnClass(line, { flags, inheritedFrom, parent }) {
  return flags.isStatic && inheritedFrom ? line.replace('<T>(', '(').replace('<T>', `<${parent?.name}>`) : line;
}

/**
 * @param {string} name
 * @param {SomeType[]} typeArguments
 */
function heavyLines(name, typeArguments) {
  const [tuple, options, result] = typeArguments.map(typeText);
  /** @param {string[]} rest */
  const parameters = (...rest) => [tuple.slice(1, -1), ...rest].filter(Boolean).join(', ');
  const own = options === 'Record<never, never>' ? [] : [options];
  return [
    `${name}(${parameters(...own.map((type) => `options?: ${type}`))}): ${result}`,
    `${name}.async(${parameters(`options?: ${[...own, 'AsyncOptions'].join(' & ')}`)}): Promise<${result}>`,
  ];
}

/**
 * @param {string} name
 * @param {SomeType[]} typeArguments
 */
function vectorisedLines(name, typeArguments) {
  const [tuple, options] = typeArguments.map(typeText);
  const rest = [tuple.slice(1, -1), `options?: ${options}`].filter(Boolean).join(', ');
  const x = name.startsWith('q') ? 'p' : 'x';
  return [`${name}(${x}: number, ${rest}): number`, `${name}(${x}: VectorLike, ${rest}): Float64Array`];
}

/**
 * Each way to call a value of this type, or its members; none where it is no function.
 * @param {string} name
 * @param {SomeType | undefined} type
 * @returns {string[]}
 */
function callLines(name, type) {
  if (type instanceof IntersectionType) return type.types.flatMap((part) => callLines(name, part));
  if (type instanceof ReferenceType && type.name === 'Heavy') return heavyLines(name, type.typeArguments ?? []);
  if (type instanceof ReferenceType && type.name === 'Vectorised')
    return vectorisedLines(name, type.typeArguments ?? []);
  const declaration =
    type instanceof ReflectionType ? type.declaration : type instanceof ReferenceType ? type.reflection : undefined;
  if (!declaration?.isDeclaration() || declaration.kindOf(ReflectionKind.Class)) return [];
  const { signatures = [], children = [] } = declaration;
  return [
    ...signatures.map((signature) => call(name, signature)),
    ...children.flatMap((child) => (child.signatures ?? []).map((s) => call(`${name}.${child.name}`, s))),
  ];
}

/**
 * One line for each overload.
 * @param {DeclarationReflection} member
 */
export function memberLines(member) {
  const { name, flags, signatures, getSignature, type, parent } = member;
  if (member.kindOf(ReflectionKind.Constructor)) return (signatures ?? []).map((s) => call(`new ${parent?.name}`, s));
  const prefix = flags.isStatic ? 'static ' : flags.isReadonly || getSignature ? 'readonly ' : '';
  if (signatures) return signatures.map((signature) => forOwnClass(call(prefix + name, signature), member));
  // An optional function is a callback, which users give and do not call.
  const calls = type instanceof ReferenceType && !flags.isOptional ? callLines(name, type) : [];
  if (calls[0]?.startsWith(`${name}(`)) return calls;
  return [`${prefix}${name}${flags.isOptional ? '?' : ''}: ${typeText(type ?? getSignature?.type)}`];
}

/**
 * What heads an export's section; nothing where its members say all.
 * @param {DeclarationReflection} exported
 */
export function exportLines(exported) {
  const { name, type, signatures = [] } = exported;
  const generic = name + typeParameters(exported);
  if (exported.kindOf(ReflectionKind.Function)) return signatures.map((signature) => call(name, signature));
  if (exported.kindOf(ReflectionKind.Variable)) {
    const calls = callLines(name, type);
    return calls.length > 0 ? calls : [`const ${name}: ${typeText(type)}`];
  }
  if (exported.kindOf(ReflectionKind.TypeAlias)) return [`type ${generic} = ${typeText(type)}`];
  if (signatures.length === 0) return [];
  return [`interface ${generic} {`, ...signatures.map((signature) => `  ${call('', signature)};`), '}'];
}
