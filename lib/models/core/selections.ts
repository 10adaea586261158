// Where the columns of one selection of terms lie among those of another.
import { type DesignVariable, type TermPart, termWidth } from '../../design/columns.js';
import type { Selection } from './refit.js';

/** Equal for terms that have the same columns in the same order. The intercept's is '1'. */
function keyOf(term: readonly TermPart[]): string {
  return term.map(({ variable, contrasts }) => `${variable} ${contrasts}`).join();
}

/** The columns of a selection, by term. */
export class ColumnIndex {
  readonly cols: number;
  readonly #spans = new Map<string, readonly [first: number, width: number]>();
  readonly #variables: readonly DesignVariable[];

  constructor(variables: readonly DesignVariable[], { hasIntercept, terms }: Selection) {
    this.#variables = variables;
    let first = Number(hasIntercept);
    if (hasIntercept) this.#spans.set('1', [0, 1]);
    for (const term of terms) {
      const width = termWidth(variables, term);
      this.#spans.set(keyOf(term), [first, width]);
      first += width;
    }
    this.cols = first;
  }

  /** For each column of `other`, its position here, or −1. */
  positionsOf({ hasIntercept, terms }: Selection): number[] {
    const positions = hasIntercept ? [this.#spans.get('1')?.[0] ?? -1] : [];
    for (const term of terms) {
      const [first, width] = this.#spans.get(keyOf(term)) ?? [-1, termWidth(this.#variables, term)];
      for (let j = 0; j < width; j++) positions.push(first < 0 ? -1 : first + j);
    }
    return positions;
  }

  /** The columns that are not among `positions`. */
  otherThan(positions: readonly number[]): number[] {
    const taken = new Set(positions);
    return [...Array(this.cols).keys()].filter((j) => !taken.has(j));
  }
}

/** Every term of any of the selections, once. */
export function unionOf(selections: readonly Selection[]): Selection {
  // Selections mostly share their term objects, so remove those duplicates before making keys.
  const distinct = new Set(selections.flatMap(({ terms }) => terms));
  const terms = new Map([...distinct].map((term) => [keyOf(term), term]));
  return { hasIntercept: selections.some(({ hasIntercept }) => hasIntercept), terms: [...terms.values()] };
}
