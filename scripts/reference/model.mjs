// The public API, as TypeDoc reads it from the sources.
import { join, sep } from 'node:path';
import { Application, DeclarationReflection, ReflectionKind, ReflectionType, TSConfigReader } from 'typedoc';
import { modules } from '../support/entries.mjs';
import { root } from '../support/paths.mjs';
import { BuildError } from '../support/report.mjs';

/** @import { Comment, ProjectReflection } from 'typedoc' */

/**
 * @typedef {object} Entry
 * @property {string} specifier Such as `eigenstat/sparse`.
 * @property {DeclarationReflection[]} exported
 */

/**
 * TypeDoc prints an unnamed type's members by their types, which methods lack.
 * @param {ProjectReflection} project
 */
function giveMethodsTypes(project) {
  for (const method of project.getReflectionsByKind(ReflectionKind.Method)) {
    if (!method.isDeclaration() || !method.parent?.kindOf(ReflectionKind.TypeLiteral)) continue;
    const literal = new DeclarationReflection('__type', ReflectionKind.TypeLiteral, method);
    literal.signatures = method.signatures;
    method.type = new ReflectionType(literal);
  }
}

/**
 * Fails where a public signature names a type that is neither exported nor tagged `@inline`.
 * @returns {Promise<Entry[]>}
 */
export async function readEntries() {
  const options = {
    // These are patterns, in which a backslash escapes.
    entryPoints: modules.map(({ source }) => source.replaceAll(sep, '/')),
    tsconfig: join(root, 'tsconfig.json'),
    readme: 'none',
    sort: /** @type {['source-order']} */ (['source-order']),
    sortEntryPoints: false,
    disableSources: true,
    excludeExternals: true,
    excludeInternal: true,
    // That is `npm run typecheck`'s job.
    skipErrorChecking: true,
  };
  const app = await Application.bootstrap(options, [new TSConfigReader()]);
  const project = await app.convert();
  if (project) app.validate(project);
  if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) {
    throw new BuildError('TypeDoc found the faults above');
  }
  giveMethodsTypes(project);
  return project.getChildrenByKind(ReflectionKind.Module).map(({ children = [] }, k) => ({
    specifier: modules[k].specifier,
    exported: children.toSorted((a, b) => a.name.localeCompare(b.name, 'en')),
  }));
}

/**
 * A function's comment is on its signatures. Overloads without one of their own repeat the first's.
 * @param {DeclarationReflection} declaration
 * @returns {Comment[]}
 */
export function commentsOf({ comment, signatures = [], getSignature }) {
  return [comment, getSignature?.comment, ...signatures.map((signature) => signature.comment)]
    .filter((found) => found !== undefined)
    .filter((found) => found.hasVisibleComponent());
}

/**
 * The exports and their members that have no comment, or only tags. A class's comment serves its constructor, and the
 * comment of whatever has an unnamed type serves that type's fields.
 * @param {Entry[]} entries
 */
export function withoutComments(entries) {
  return entries.flatMap(({ specifier, exported }) =>
    exported
      .flatMap((declaration) => [declaration, ...(declaration.children ?? [])])
      .filter((declaration) => !declaration.kindOf(ReflectionKind.Constructor))
      .filter((declaration) => !commentsOf(declaration).some(({ summary }) => summary.length > 0))
      .map((declaration) => `${specifier}: ${declaration.getFullName().replace(/^[^.]+\./, '')}`),
  );
}
