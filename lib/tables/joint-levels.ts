// Merges the levels of a factor across files, so that the order of an ordered one does not depend on the files' order.
import { describe } from '../checks/describe.js';
import type { Context } from './table-file.js';

/** The levels that one file gives a column. */
export interface FileLevels {
  readonly label: string;
  readonly levels: readonly string[];
}

/** The first of `levels` that `order` lacks, or has in another place. */
function firstOutOfOrder(order: readonly string[], levels: readonly string[]): string | undefined {
  let at = -1;
  return levels.find((level) => {
    at = order.indexOf(level, at + 1);
    return at < 0;
  });
}

export class JointLevels {
  /** The file whose levels come first. */
  readonly leader: FileLevels;
  #known: ReadonlySet<string> | undefined;

  /** @param factors Of the files in which the column is a factor; at least one. */
  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly isOrdered: boolean,
    factors: readonly FileLevels[],
  ) {
    this.leader = isOrdered ? factors.reduce((a, b) => (b.levels.length > a.levels.length ? b : a)) : factors[0];
    for (const { label, levels } of isOrdered ? factors : [])
      this.#refuse(label, firstOutOfOrder(this.leader.levels, levels));
  }

  /** Refuses a new level of an ordered factor from a file that has the column as text, and so gives it no position. */
  requirePlaces({ label, levels }: FileLevels): void {
    if (!this.isOrdered) return;
    this.#known ??= new Set(this.leader.levels);
    this.#refuse(
      label,
      levels.find((level) => !this.#known?.has(level)),
    );
  }

  #refuse(label: string, level: string | undefined): void {
    if (level === undefined) return;
    const { check, optionName } = this.context;
    throw check.error(
      'ERR_FILE_FORMAT',
      `column ${describe(this.name)} of ${label} has ${describe(level)}, which does not fit the order of its levels in ` +
        `${this.leader.label}; list it in the option ${optionName('text')} to read it without an order`,
    );
  }
}
