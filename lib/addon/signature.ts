import { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';

// The types of a C++ function, as include/eigenstat/detail/converters.h describes them.

/** Eigen's mark for a size that the type leaves open. */
export const DYNAMIC = -1;

export interface DenseType {
  readonly kind: 'matrix' | 'vector';
  readonly rows: number;
  readonly cols: number;
  readonly isRowMajor: boolean;
  readonly isWritable: boolean;
  readonly anyInnerStride: boolean;
  readonly anyOuterStride: boolean;
}

export type ParameterType =
  | DenseType
  | { readonly kind: 'number' | 'boolean' | 'string' }
  | { readonly kind: 'integer'; readonly least: number; readonly most: number };

export interface ObjectType {
  readonly kind: 'object';
  /** The fields' names, separated by commas. */
  readonly names: string;
  readonly types: readonly ResultType[];
}

export type ResultType = ParameterType | ObjectType | { readonly kind: 'void' };

export interface Parameter {
  readonly name: string;
  readonly type: ParameterType;
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly result: ResultType;
}

function splitNames(names: string): string[] {
  return names.split(',').map((name) => name.trim());
}

export function fieldsOf({ names, types }: ObjectType): [string, ResultType][] {
  return splitNames(names).map((name, i) => [name, types[i]]);
}

export function writesTo({ type }: Parameter): boolean {
  return 'isWritable' in type && type.isWritable;
}

/** @param names The text of the registration line. */
export function parseSignature(names: string, types: string): Signature {
  const [result, ...parameterTypes]: [ResultType, ...ParameterType[]] = JSON.parse(types);
  const [qualifiedName, ...parameterNames] = splitNames(names);
  const name = qualifiedName.replace(/^.*::\s*/, '');
  const check = new Check(`EIGENSTAT_EXPORT(${names})`);
  for (const word of [name, ...parameterNames]) {
    if (!/^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(word))
      throw check.error('ERR_VALUE', `expected a plain name; got ${describe(word)}`);
  }
  if (new Set(parameterNames).size < parameterNames.length)
    throw check.error('ERR_VALUE', 'expected each parameter to have a name of its own');
  if (name === 'then') throw check.error('ERR_VALUE', "expected a name other than 'then', which import() would call");
  return { name, result, parameters: parameterTypes.map((type, i) => ({ name: parameterNames[i], type })) };
}
