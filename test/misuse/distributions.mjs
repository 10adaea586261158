// Valid arguments for the d, p and q functions.

/** Each family's parameters, and then its options. */
const FAMILIES = {
  norm: [{ mean: 1, sd: 2 }],
  lnorm: [{ meanlog: 1, sdlog: 2 }],
  t: [5, {}],
  chisq: [5, {}],
  f: [3, 50, {}],
  beta: [0.5, 30, {}],
  gamma: [30, { rate: 20 }],
  exp: [{ rate: 2 }],
  weibull: [2, { scale: 3 }],
  logis: [{ location: 1, scale: 2 }],
  unif: [{ min: -1, max: 2 }],
  binom: [20, 0.3, {}],
  pois: [4, {}],
  nbinom: [2.5, 0.4, {}],
  hyper: [10, 7, 8, {}],
  tukey: [3, 10, {}],
};

const example = (name, given) => (s) => {
  const isQuantile = name.startsWith('q');
  const value = (i) => (isQuantile ? (1 + (i % 4)) / 5 : i % 4);
  const options = {
    ...given.at(-1),
    ...(name.startsWith('d') ? { log: true } : { lowerTail: false, logP: false }),
    ...(name === 'pt' || name === 'pchisq' ? { ncp: s.oneOf(0, 1.5, 1.5) } : {}),
  };
  return [s.oneOf(false, true) ? value(1) : s.vector(s.n, value), ...given.slice(0, -1), options];
};

export const DISTRIBUTIONS = Object.fromEntries(
  Object.entries(FAMILIES).flatMap(([family, given]) =>
    [...(family === 'tukey' ? 'pq' : 'dpq')].map((letter) => [letter + family, example(letter + family, given)]),
  ),
);
