// Finds the optional fields of the public types, as a user's compiler sees them under exactOptionalPropertyTypes.
import { join } from 'node:path';
import ts from 'typescript';
import { modules } from '../../scripts/support/entries.mjs';

const COMPILER_OPTIONS = {
  strict: true,
  exactOptionalPropertyTypes: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: [],
};

const isOptional = (field) => (field.flags & ts.SymbolFlags.Optional) !== 0;
const partsOf = (type) => (type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type]);
const signaturesOf = (type) => [...type.getCallSignatures(), ...type.getConstructSignatures()];
const isCallback = (type) => type.symbol?.declarations?.some(ts.isFunctionTypeNode);

/** The declarations of a package that lies in `folder`. */
export class PublicTypes {
  #checker;
  #program;
  #exports = new Map();

  constructor(folder, entries = modules.map((module) => join('dist', module.folder, 'index.d.ts'))) {
    const files = entries.map((entry) => join(folder, entry));
    this.#program = ts.createProgram(files, COMPILER_OPTIONS);
    this.#checker = this.#program.getTypeChecker();
    const checker = this.#checker;
    for (const file of files) {
      for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(this.#program.getSourceFile(file))))
        this.#exports.set(symbol.name, symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    }
  }

  #isBuiltIn(symbol) {
    return symbol?.declarations?.some((node) => this.#program.isSourceFileDefaultLibrary(node.getSourceFile()));
  }

  /** With a tuple of rest parameters spread out. */
  #parameterTypes(signature) {
    return signature.getParameters().flatMap((parameter) => {
      const type = this.#checker.getTypeOfSymbol(parameter);
      const isSpread = parameter.valueDeclaration?.dotDotDotToken && this.#checker.isTupleType(type);
      return isSpread ? this.#checker.getTypeArguments(type) : [type];
    });
  }

  /** By identity: the compiler marks a field that may be absent with a second undefined, to which the first is assignable. */
  #takesUndefined(type) {
    return (type.flags & ts.TypeFlags.Unknown) !== 0 || partsOf(type).includes(this.#checker.getUndefinedType());
  }

  /**
   * Each optional field that an export leads to. It `isInput` if a user ever supplies it, and is otherwise a result's.
   * An optional element of a tuple counts as a field.
   * @returns {{ node: ts.Node, path: string, isInput: boolean, takesUndefined: boolean }[]}
   */
  optionalFields() {
    const checker = this.#checker;
    const found = [];
    const seen = { input: new Set(), result: new Set() };
    const note = (node, path, role, takesUndefined) =>
      found.push({ node, path, isInput: role === 'input', takesUndefined });

    const visit = (type, role, path) => {
      if (seen[role].has(type)) return;
      seen[role].add(type);
      if (type.isUnionOrIntersection()) return type.types.forEach((part) => void visit(part, role, path));
      if (type.isTypeParameter()) return void (type.getConstraint() && visit(type.getConstraint(), role, path));
      if (!(type.flags & ts.TypeFlags.Object)) return;

      const isGeneric = type.objectFlags & ts.ObjectFlags.Reference;
      if (checker.isTupleType(type)) {
        return checker.getTypeArguments(type).forEach((element, k) => {
          if (type.target.elementFlags[k] & ts.ElementFlags.Optional) {
            const node = type.target.labeledElementDeclarations?.[k] ?? type;
            note(node, `${path}[${k}]`, role, this.#takesUndefined(element));
          }
          visit(element, role, `${path}[${k}]`);
        });
      }
      if (this.#isBuiltIn(type.symbol) && !(type.objectFlags & ts.ObjectFlags.Mapped))
        return isGeneric && checker.getTypeArguments(type).forEach((inner) => void visit(inner, role, path));
      // Only the library makes the instances of its classes.
      if (role === 'input' && type.symbol?.flags & ts.SymbolFlags.Class) return visit(type, 'result', path);

      const [given, returned] = role === 'input' && isCallback(type) ? ['result', 'input'] : ['input', 'result'];
      for (const signature of signaturesOf(type)) {
        for (const parameter of signature.getParameters())
          visit(checker.getTypeOfSymbol(parameter), given, `${path}(${parameter.name})`);
        visit(signature.getReturnType(), returned, `${path}()`);
      }
      for (const { type: value } of checker.getIndexInfosOfType(type)) visit(value, role, `${path}[key]`);
      for (const field of type.getProperties()) {
        if (this.#isBuiltIn(field)) continue;
        const [value, place] = [checker.getTypeOfSymbol(field), `${path}.${field.name}`];
        if (isOptional(field)) note(field.declarations?.[0] ?? field, place, role, this.#takesUndefined(value));
        visit(value, role, place);
      }
    };

    for (const [name, symbol] of this.#exports) {
      if (symbol.flags & ts.SymbolFlags.Value) visit(checker.getTypeOfSymbol(symbol), 'result', name);
      if (symbol.flags & ts.SymbolFlags.Type) visit(checker.getDeclaredTypeOfSymbol(symbol), 'result', name);
    }
    const inputs = new Set(found.filter(({ isInput }) => isInput).map(({ node }) => node));
    return found.filter(({ node, isInput }) => isInput || !inputs.has(node));
  }

  /** An instance of the exported class or interface, or what the exported function gives. */
  #objectNamed(symbol) {
    if (symbol.flags & ts.SymbolFlags.Type) return this.#checker.getDeclaredTypeOfSymbol(symbol);
    const [signature] = this.#checker.getTypeOfSymbol(symbol).getCallSignatures();
    return this.#checker.getAwaitedType(signature.getReturnType());
  }

  /**
   * The optional fields of a function's arguments, in any of its overloads.
   * @param {string} name Such as `lm`, `Matrix.zeros`, `Matrix#add`, or `lm#predict.async` for a method of a result.
   * @returns {{ place: number, name: string, node: ts.Node }[]}
   */
  optionsOf(name) {
    const checker = this.#checker;
    const [first, ...members] = name.split(/[.#]/);
    const symbol = this.#exports.get(first);
    if (symbol === undefined) return [];
    let types = [name.includes('#') ? this.#objectNamed(symbol) : checker.getTypeOfSymbol(symbol)];
    for (const member of members) {
      const fields = types.flatMap(partsOf).flatMap((type) => type.getProperty(member) ?? []);
      types = fields.map((field) => checker.getTypeOfSymbol(field));
    }
    return types.flatMap(signaturesOf).flatMap((signature) =>
      this.#parameterTypes(signature).flatMap((type, place) =>
        partsOf(type)
          .flatMap((part) => part.getProperties())
          .filter((field) => isOptional(field) && !this.#isBuiltIn(field))
          .map((field) => ({ place, name: field.name, node: field.declarations[0] })),
      ),
    );
  }
}
