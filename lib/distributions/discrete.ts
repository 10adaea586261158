import { BINOMIAL, HYPERGEOMETRIC, NEGATIVE_BINOMIAL, POISSON } from './families.js';
import type { DensityOptions, TailOptions } from './options.js';
import { type Vectorised, vectorised } from './vectorised.js';

/** P(X = x) for the number of successes in `size` trials. */
export const dbinom: Vectorised<[size: number, prob: number], DensityOptions> = vectorised('dbinom', BINOMIAL);
/** P(X ≤ x) for the number of successes in `size` trials. */
export const pbinom: Vectorised<[size: number, prob: number], TailOptions> = vectorised('pbinom', BINOMIAL);
/** The smallest count at which `pbinom` reaches a probability. */
export const qbinom: Vectorised<[size: number, prob: number], TailOptions> = vectorised('qbinom', BINOMIAL);

/** P(X = x) for a Poisson count with mean `lambda`. */
export const dpois: Vectorised<[lambda: number], DensityOptions> = vectorised('dpois', POISSON);
/** P(X ≤ x) for a Poisson count with mean `lambda`. */
export const ppois: Vectorised<[lambda: number], TailOptions> = vectorised('ppois', POISSON);
/** The smallest count at which `ppois` reaches a probability. */
export const qpois: Vectorised<[lambda: number], TailOptions> = vectorised('qpois', POISSON);

/** P(X = x) for the number of failures before `size` successes. */
export const dnbinom: Vectorised<[size: number, prob: number], DensityOptions> = vectorised(
  'dnbinom',
  NEGATIVE_BINOMIAL,
);
/** P(X ≤ x) for the number of failures before `size` successes. */
export const pnbinom: Vectorised<[size: number, prob: number], TailOptions> = vectorised('pnbinom', NEGATIVE_BINOMIAL);
/** The smallest count at which `pnbinom` reaches a probability. */
export const qnbinom: Vectorised<[size: number, prob: number], TailOptions> = vectorised('qnbinom', NEGATIVE_BINOMIAL);

/** P(X = x) for the number of white balls among `k` drawn from `m` white and `n` black ones. */
export const dhyper: Vectorised<[m: number, n: number, k: number], DensityOptions> = vectorised(
  'dhyper',
  HYPERGEOMETRIC,
);
/** P(X ≤ x) for the number of white balls among `k` drawn from `m` white and `n` black ones. */
export const phyper: Vectorised<[m: number, n: number, k: number], TailOptions> = vectorised('phyper', HYPERGEOMETRIC);
/** The smallest count at which `phyper` reaches a probability. */
export const qhyper: Vectorised<[m: number, n: number, k: number], TailOptions> = vectorised('qhyper', HYPERGEOMETRIC);
