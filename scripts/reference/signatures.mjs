// Declarations as lines of TypeScript.
import { ReflectionKind } from 'typedoc';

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
 * One line for each overload.
 * @param {DeclarationReflection} member
 */
export function memberLines(member) {
  const { name, flags, signatures, getSignature, type, parent } = member;
  if (member.kindOf(ReflectionKind.Constructor)) return (signatures ?? []).map((s) => call(`new ${parent?.name}`, s));
  const prefix = flags.isStatic ? 'static ' : flags.isReadonly || getSignature ? 'readonly ' : '';
  if (signatures) return signatures.map((signature) => call(prefix + name, signature));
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
  if (exported.kindOf(ReflectionKind.Variable)) return [`const ${name}: ${typeText(type)}`];
  if (exported.kindOf(ReflectionKind.TypeAlias)) return [`type ${generic} = ${typeText(type)}`];
  if (signatures.length === 0) return [];
  return [`interface ${generic} {`, ...signatures.map((signature) => `  ${call('', signature)};`), '}'];
}
