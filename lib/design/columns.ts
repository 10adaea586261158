// Which columns a model matrix has. Saved models hold these types, so docs/formulas.md fixes their shape.

export const CONTRASTS = ['treatment', 'sum', 'helmert', 'poly', 'SAS'] as const;
export type Contrasts = (typeof CONTRASTS)[number];

/**
 * How a factor enters a term: by named contrasts, by its own 'matrix', or with an indicator for every level ('none').
 */
export type Coding = Contrasts | 'matrix' | 'none';

/** A factor has `levels`, and numbers have a `width`. */
export interface DesignVariable {
  readonly width?: number;
  readonly levels?: readonly string[];
  /** For the coding 'matrix': a row for each level. */
  readonly matrix?: readonly (readonly number[])[];
}

export interface TermPart {
  /** Its position in `variables`. */
  readonly variable: number;
  /** Only for a factor. */
  readonly contrasts?: Coding;
}

/** All that decides the cells of a model matrix, given its variables' rows. */
export interface Columns<Variable extends DesignVariable = DesignVariable> {
  readonly hasIntercept: boolean;
  readonly variables: readonly Variable[];
  /** A term without parts has no column. */
  readonly terms: readonly (readonly TermPart[])[];
}

export function partWidth({ levels, width = 1, matrix }: DesignVariable, { contrasts }: TermPart): number {
  if (levels === undefined) return width;
  if (contrasts === 'matrix') return matrix?.[0].length ?? 0;
  return contrasts === 'none' ? levels.length : levels.length - 1;
}

export function termWidth(variables: readonly DesignVariable[], term: readonly TermPart[]): number {
  return term.length === 0 ? 0 : term.reduce((width, part) => width * partWidth(variables[part.variable], part), 1);
}

export function columnCount({ hasIntercept, variables, terms }: Columns): number {
  return terms.reduce((count, term) => count + termWidth(variables, term), Number(hasIntercept));
}
