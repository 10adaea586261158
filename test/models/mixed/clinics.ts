/** Repeatable numbers between −1 and 1. */
const noise = (i: number, stream: number) => Math.sin((i + 1) ** 2 * (stream + 0.37));

/** Visits to 9 clinics of 3 wards, which 7 raters judge. */
export function clinics(rows = 189) {
  const each = <Value>(f: (i: number) => Value) => Array.from({ length: rows }, (_, i) => f(i));
  const x = each((i) => noise(i, 1));
  const eta = each((i) => x[i] * (1 + noise(i % 9, 2)) + noise(i % 9, 3) + noise(i % 7, 4) + noise(i % 27, 7) / 2);
  return {
    x,
    clinic: each((i) => `c${i % 9}`),
    ward: each((i) => Math.floor((i % 27) / 9)),
    rater: each((i) => 5 + (i % 7)),
    arm: each((i) => (noise(i, 8) > 0 ? 'drug' : 'placebo')),
    y: each((i) => 3 + eta[i] + noise(i, 5) / 2),
    visits: each((i) => Math.round(Math.exp(1 + eta[i] / 2 + noise(i, 6) / 2))),
  };
}

export const rowOf = (data: Record<string, unknown[]>, i: number) =>
  Object.fromEntries(Object.entries(data).map(([name, column]) => [name, column[i]]));
