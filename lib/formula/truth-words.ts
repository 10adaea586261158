// A model with `flag == "True"` that was fitted to a file's text may get booleans in new rows. They are labelled with
// the formula's own spelling, since R's TRUE and FALSE would match nothing.
import { truthFromText } from '../data/truth-text.js';
import { childrenOf, type Node } from './syntax/tree.js';

/** The texts that stand beside the column in a comparison or a call, as in `flag %in% c("True")`. */
export function textsBeside(node: Node, name: string): string[] {
  const textsIn = (part: Node): string[] => (part.kind === 'string' ? [part.value] : childrenOf(part).flatMap(textsIn));
  const children = childrenOf(node);
  const hasColumn = children.some((child) => child.kind === 'name' && child.name === name);
  return children.flatMap((child) => (hasColumn ? textsIn(child) : textsBeside(child, name)));
}

/** `levels`, which are FALSE and TRUE, as the expressions spell them for this column. */
export function asSpelledIn(trees: Iterable<Node>, name: string, levels: readonly string[]): string[] {
  const texts = [...trees].flatMap((tree) => textsBeside(tree, name));
  return levels.map((level) =>
    texts.includes(level) ? level : (texts.find((text) => truthFromText(text) === truthFromText(level)) ?? level),
  );
}
