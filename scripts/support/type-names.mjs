// Two C++ types of one name link without an error, and the linker may then give one the other's code.

/**
 * The types that a source defines outside any class, function or unnamed namespace. It relies on clang-format's layout.
 * @param {string} text
 * @returns {Set<string>} Their names, with their namespaces.
 */
function typesOf(text) {
  const types = new Set();
  /** @type {string[]} */
  const namespaces = [];
  for (const line of text.split('\n')) {
    const opened = /^namespace ?([\w:]*) \{/.exec(line);
    const defined = /^(?:struct|class|union|enum(?: class)?) (\w+)(?: final)? [:{]/.exec(line);
    if (opened) namespaces.push(opened[1]);
    else if (line.startsWith('}  // namespace')) namespaces.pop();
    else if (defined && !namespaces.includes('')) types.add([...namespaces, defined[1]].join('::'));
  }
  return types;
}

/**
 * @param {Map<string, string>} sources The text of each file, by its path from the root.
 * @returns {string[]}
 */
export function findClashes(sources) {
  /** @type {Map<string, string>} */
  const owners = new Map();
  const clashes = [];
  for (const [file, text] of sources) {
    if (!/\.(cpp|h)$/.test(file)) continue;
    for (const type of typesOf(text)) {
      if (owners.has(type)) clashes.push(`${type} is defined in both ${owners.get(type)} and ${file}`);
      else owners.set(type, file);
    }
  }
  return clashes;
}
