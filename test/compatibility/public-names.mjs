// Every name that a program can use of a built package: its exports, their members, their options and the choices for
// those, and the command's flags.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

function declaredNames(root) {
  const { name, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([, entry]) => entry.default?.types);
  const fileOf = (entry) => join(root, entry.default.types);
  const program = ts.createProgram(
    entries.map(([, entry]) => fileOf(entry)),
    { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ESNext, types: [] },
  );
  const checker = program.getTypeChecker();

  const partsOf = (type) => (type.isUnion() ? type.types : [type]);
  const isOurs = (symbol) =>
    !/^(#|__)/.test(symbol.name) &&
    symbol.declarations?.some((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile()));
  const membersOf = (type) => partsOf(type).flatMap((part) => part.getProperties().filter(isOurs));
  const choicesOf = (type) => partsOf(type).flatMap((part) => (part.isStringLiteral() ? [part.value] : []));
  const signaturesOf = (type) => [...type.getCallSignatures(), ...type.getConstructSignatures()];

  /** The options of a call are the optional members of its arguments, and are listed as `(name)` or `(name=choice)`. */
  function optionsOf(type) {
    const parameters = signaturesOf(type).flatMap((signature) => signature.parameters);
    const types = parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
    const spread = types.flatMap((each) => (checker.isTupleType(each) ? checker.getTypeArguments(each) : [each]));
    return spread
      .flatMap(membersOf)
      .filter((option) => option.flags & ts.SymbolFlags.Optional)
      .flatMap((option) => [
        `(${option.name})`,
        ...choicesOf(checker.getTypeOfSymbol(option)).map((choice) => `(${option.name}=${choice})`),
      ]);
  }

  const namesOf = (type) => [
    ...optionsOf(type),
    ...choicesOf(type).map((choice) => `=${choice}`),
    ...membersOf(type).flatMap((member) => [
      member.name,
      ...optionsOf(checker.getTypeOfSymbol(member)).map((option) => member.name + option),
    ]),
  ];

  return entries.flatMap(([subpath, entry]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry)))).map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const asValue = symbol.flags & ts.SymbolFlags.Value ? namesOf(checker.getTypeOfSymbol(symbol)) : [];
      const asType = symbol.flags & ts.SymbolFlags.Type ? namesOf(checker.getDeclaredTypeOfSymbol(symbol)) : [];
      return [`${name}${subpath.slice(1)} ${exported.name}`, [...asValue, ...asType]];
    }),
  );
}

function commandNames(root) {
  const help = (...args) =>
    execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), ...args, '--help'], { encoding: 'utf8' });
  const listed = help().split('Commands:')[1].split('\n\n')[0];
  const commands = listed.match(/(?<=^ {2})[a-z][\w-]*/gm).filter((command) => command !== 'help');
  return commands.map((command) => {
    const flags = help(command).match(/(?<=^ {2})(-\w, )?--[\w-]+/gm);
    return [`command ${command}`, flags.flatMap((forms) => forms.split(', '))];
  });
}

/** By export or command, the names that belong to it. */
export function publicNames(root) {
  const all = [...declaredNames(root), ...commandNames(root)];
  return Object.fromEntries(all.map(([owner, names]) => [owner, [...new Set(names)].sort()]));
}
