// The reference as Markdown: a page for each entry point, a section for each export, and a row for each member.
import { IntersectionType, ReflectionKind, ReflectionType } from 'typedoc';
import { commentsOf } from './model.mjs';
import { exportLines, memberLines, typeText } from './signatures.mjs';

/** @import { Comment, CommentDisplayPart, DeclarationReflection } from 'typedoc' */
/** @import { Entry } from './model.mjs' */
/** @typedef {Map<string, { page: string, anchor: string }>} Places Where each export's section is, by name. */

const NOTICE = '<!-- Written by `npm run docs` from the comments in lib/. Edit those. -->';

const GROUPS = {
  'Functions and constants': ReflectionKind.Function | ReflectionKind.Variable,
  Classes: ReflectionKind.Class,
  Types: ReflectionKind.Interface | ReflectionKind.TypeAlias,
};

/** @param {Entry} entry */
const pageOf = ({ specifier }) => `${specifier.split('/').at(-1)}.md`;

/** @param {Entry} entry */
function groupsOf({ exported }) {
  return Object.entries(GROUPS)
    .map(([title, kind]) => ({ title, members: exported.filter((declaration) => declaration.kindOf(kind)) }))
    .filter(({ members }) => members.length > 0);
}

/**
 * @param {Entry[]} entries
 * @returns {Places}
 */
function findPlaces(entries) {
  const places = new Map();
  for (const entry of entries) {
    const anchors = new Set();
    for (const { name } of groupsOf(entry).flatMap(({ members }) => members)) {
      // Anchors have no capitals, so `Factor` is numbered after `factor`.
      const anchor = name.toLowerCase() + (anchors.has(name.toLowerCase()) ? '-1' : '');
      anchors.add(anchor);
      places.set(name, { page: pageOf(entry), anchor });
    }
  }
  return places;
}

/** @param {readonly CommentDisplayPart[]} parts */
function prose(parts) {
  return parts.map(({ kind, text }) => (kind === 'text' ? text.replace(/[*_<]/g, '\\$&') : text)).join('');
}

/**
 * @param {Comment} comment
 * @param {(code: string) => string} showExample
 */
function notes(comment, showExample) {
  return [
    ...comment.getTags('@throws').map(({ content }) => `**Throws:** ${prose(content)}`),
    ...comment.getTags('@example').map(({ content }) => showExample(prose(content))),
  ];
}

/**
 * @param {DeclarationReflection} declaration
 * @param {(code: string) => string} showExample
 */
function description(declaration, showExample) {
  const parameters = (declaration.signatures ?? [])
    .flatMap(({ parameters = [] }) => parameters)
    .flatMap(({ name, comment }) => (comment?.summary.length ? [`\`${name}\`: ${prose(comment.summary)}`] : []));
  const comments = commentsOf(declaration);
  const all = [
    ...comments.map(({ summary }) => prose(summary)),
    ...parameters,
    ...comments.flatMap((comment) => notes(comment, showExample)),
  ];
  return [...new Set(all)].filter(Boolean);
}

/** @param {DeclarationReflection} member */
function row(member) {
  const cells = [
    memberLines(member)
      .map((line) => `\`${line}\``)
      .join('<br>'),
    description(member, (code) => `**Example:** \`${code.replace(/^```\w*\n|\n```$/g, '')}\``).join(' '),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replaceAll('\n', ' ')).join(' | ')} |`;
}

/**
 * Constructors first, and then static members. Of what an alias adds to another type, the fields that have comments.
 * @param {DeclarationReflection} exported
 */
function membersOf({ children = [], type }) {
  const added = (type instanceof IntersectionType ? type.types : [])
    .flatMap((part) => (part instanceof ReflectionType ? (part.declaration.children ?? []) : []))
    .filter((field) => field.comment);
  const place = (/** @type {DeclarationReflection} */ member) =>
    member.kindOf(ReflectionKind.Constructor) ? 0 : member.flags.isStatic ? 1 : 2;
  return [...children.toSorted((a, b) => place(a) - place(b)), ...added];
}

/**
 * @param {DeclarationReflection} exported
 * @param {Places} places
 * @param {(name: string) => string} link
 */
function section(exported, places, link) {
  // What comes from an exported type is listed there.
  const bases = (exported.extendedTypes ?? []).map(typeText).filter((name) => places.has(name));
  const members = membersOf(exported).filter((member) => bases.length === 0 || !member.inheritedFrom);
  const lines = exportLines(exported);
  const named = new Set([...lines, ...members.flatMap(memberLines)].join(' ').match(/\b[A-Z]\w+/g));
  const related = [...named].filter((name) => name !== exported.name && places.has(name));
  return [
    `### ${exported.name}`,
    lines.length > 0 && ['```ts', ...lines, '```'].join('\n'),
    ...description(exported, (code) => code),
    bases.length > 0 && `It also has the members of ${bases.map(link).join(' and ')}.`,
    members.length > 0 && ['| member | description |', '| --- | --- |', ...members.map(row)].join('\n'),
    related.length > 0 && `Types: ${related.map(link).join(', ')}.`,
  ].filter(Boolean);
}

/**
 * @param {Places} places
 * @param {string} from
 * @returns {(name: string) => string}
 */
function linker(places, from) {
  return (name) => {
    const { page = from, anchor } = places.get(name) ?? {};
    return `[${name}](${page === from ? '' : page}#${anchor})`;
  };
}

/**
 * @param {Entry} entry
 * @param {Places} places
 */
function entryPage(entry, places) {
  const link = linker(places, pageOf(entry));
  return [
    `# ${entry.specifier}`,
    'Part of the [API reference](README.md).',
    ...groupsOf(entry).flatMap(({ title, members }) => [
      `## ${title}`,
      ...members.flatMap((exported) => section(exported, places, link)),
    ]),
  ];
}

/**
 * @param {Entry[]} entries
 * @param {Places} places
 */
function contentsPage(entries, places) {
  const link = linker(places, 'README.md');
  return [
    '# API reference',
    'Indices start at 0, and NaN is the missing value. An `.async` form runs [off the event loop](../async.md), and gives\n' +
      'the same bits. [Errors](../errors.md) explains the codes.',
    ...entries.flatMap((entry) => [
      `## [${entry.specifier}](${pageOf(entry)})`,
      ...groupsOf(entry).map(
        ({ title, members }) => `**${title}:** ${members.map(({ name }) => link(name)).join(', ')}.`,
      ),
    ]),
  ];
}

/**
 * @param {Entry[]} entries
 * @returns {Map<string, string>} Each page's text, by its file's name.
 */
export function renderPages(entries) {
  const places = findPlaces(entries);
  const pages = new Map(entries.map((entry) => [pageOf(entry), entryPage(entry, places)]));
  pages.set('README.md', contentsPage(entries, places));
  return new Map([...pages].map(([name, blocks]) => [name, `${[NOTICE, ...blocks].join('\n\n')}\n`]));
}
