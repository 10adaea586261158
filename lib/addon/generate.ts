import { fieldsOf, type ParameterType, type ResultType, type Signature } from './signature.js';

// Each function is declared as `$name` and exported as `name`, since C++ allows names, such as `var`, that JavaScript
// can export but not declare.

const NOTICE = '// Generated from the C++ signatures by each build. Edits will be lost.';

/** Words that cannot name a parameter in a module. */
const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

function parameterType(type: ParameterType): string {
  if (type.kind === 'matrix') return type.isWritable ? 'Matrix' : 'MatrixLike';
  if (type.kind === 'vector') return type.isWritable ? 'Float64Array | Matrix' : 'VectorLike | Matrix';
  return resultType(type);
}

function resultType(type: ResultType): string {
  switch (type.kind) {
    case 'matrix':
      return 'Matrix';
    case 'vector':
      return 'Float64Array';
    case 'integer':
      return 'number';
    case 'object': {
      const members = fieldsOf(type).map(([name, field]) => `${name}: ${resultType(field)}`);
      return `{ ${members.join('; ')} }`;
    }
    default:
      return type.kind;
  }
}

function declaration({ name, parameters, result }: Signature): string {
  const taken = new Set<string>();
  const unique = (word: string): string => {
    if (RESERVED.has(word) || taken.has(word)) return unique(`${word}_`);
    taken.add(word);
    return word;
  };
  const list = parameters.map((parameter) => `${unique(parameter.name)}: ${parameterType(parameter.type)}`);
  const options = `${unique('options')}?: Pick<AsyncOptions, 'signal'>`;
  return [
    `declare const $${name}: {`,
    `  (${list.join(', ')}): ${resultType(result)};`,
    `  async(${[...list, options].join(', ')}): Promise<${resultType(result)}>;`,
    '};',
  ].join('\n');
}

function moduleText(imports: string, body: readonly string[], signatures: readonly Signature[]): string {
  const names = signatures.map(({ name }) => `  $${name} as ${name},\n`);
  return `${NOTICE}\n${imports}\n\n${body.join('\n')}\n\nexport {\n${names.join('')}};\n`;
}

/** The text of dist/index.js. */
export function wrappers(signatures: readonly Signature[]): string {
  const body = signatures.map(({ name }) => `const $${name} = addon.${name};`);
  const load = [
    '// Written out, so that file tracers find it.',
    "const binary = new URL('../build/Release/addon.node', import.meta.url);",
    "const addon = loadAddon(new URL('../..', binary));",
  ];
  return moduleText("import { loadAddon } from 'eigenstat/addon';", [...load, ...body], signatures);
}

/** The text of dist/index.d.ts. */
export function declarations(signatures: readonly Signature[]): string {
  const imports = "import type { AsyncOptions, Matrix, MatrixLike, VectorLike } from 'eigenstat';";
  return moduleText(imports, signatures.map(declaration), signatures);
}
