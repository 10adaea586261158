// docs/limits.md states these.

export const MAX_CHARACTERS = 500_000;
/** Of brackets, calls and operators within one another. A run such as a + b + c is one level. */
export const MAX_NESTING = 200;
export const MAX_TERMS = 100_000;
/** Variables written or compared while expanding a formula's terms. */
export const MAX_EXPANSION_STEPS = 5_000_000;
export const MAX_COLUMNS = 100_000;
/** Operators and calls in one variable, counted once for each column of a matrix or element of a constant. */
export const MAX_OPERATIONS = 1_000_000;
/** Of interaction(), unless it drops those that do not occur. */
export const MAX_INTERACTION_LEVELS = 1_000_000;
/** Of all the columns together. An interaction repeats each level's text for every level of the other factors. */
export const MAX_NAME_CHARACTERS = 50_000_000;
/** The columns of a model in lmStream. At this limit, its triangular factor takes 800 MB. */
export const MAX_STREAMED_COLUMNS = 10_000;
/** Of one factor in lmStream, which keeps a row for each. */
export const MAX_STREAMED_LEVELS = 100_000;
/** Elements of a vector that a formula spells out, as c(), seq() and a:b do. */
export const MAX_CONSTANTS = 10_000;
/** Columns of one poly(), ns() or bs(). */
export const MAX_BASIS_COLUMNS = 1000;
export const MAX_DEGREE = 100;
/** As in R. */
export const MAX_POLY_CONTRAST_LEVELS = 95;
/** Rows or columns of a matrix of contrasts, which a saved model holds whole. */
export const MAX_CONTRAST_MATRIX_LEVELS = 2000;
