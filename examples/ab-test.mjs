// An A/B test from database rows: a lift for each metric, adjusted for spending before the test and clustered by user.
import { glm } from 'eigenstat';
import { pAdjust, rng } from 'eigenstat/stats';

// In place of `await db.query(…)`: a row for each session, with BIGINT ids and with NUMERIC as text, as drivers give them.
const random = rng(2024);
const rows = Array.from(random.rnorm(8000, { sd: 0.5 }), Math.exp).flatMap((habit, user) => {
  const [coin, visits, noise] = random.runif(3);
  const [treated, spent_before] = [coin < 0.5, (40 * habit * (0.5 + noise)).toFixed(2)];
  return Array.from({ length: Math.ceil(8 * visits) }, () => {
    const [chance, basket, browsing] = random.runif(3);
    const converted = chance < 0.15 * habit * (treated ? 1.15 : 1); // The true lift is 15%, and none in pages.
    const revenue = (converted ? -40 * Math.log(basket) : 0).toFixed(2);
    const pages = Math.ceil(10 * habit * browsing);
    return { user_id: 9_007_199_254_740_993n + BigInt(user), treated, spent_before, converted, revenue, pages };
  });
});

// With a log link the arms differ by a ratio, which is the lift, and clustered errors need no true Poisson variance.
const metrics = ['revenue', 'converted', 'pages'];
const level = 1 - 0.05 / metrics.length; // Bonferroni: all the intervals hold together, 95 times in 100.
const lifts = metrics.map((metric) => {
  const formula = `${metric} ~ treated + log1p(spent_before)`;
  const model = glm(formula, rows, { family: 'quasipoisson', vcov: { cluster: 'user_id' } });
  for (const warning of model.warnings) console.warn(`${metric}: ${warning}`);
  return model.tidy({ level, exponentiate: true }).filter(({ term }) => term === 'treatedTRUE')[0];
});
const pValues = pAdjust(
  lifts.map(({ pValue }) => pValue),
  { method: 'holm' },
);

const percent = (/** @type {number} */ ratio) => `${ratio < 1 ? '' : '+'}${(100 * (ratio - 1)).toFixed(2)}%`;
console.log(`${rows.length} sessions`);
for (const [k, { estimate, lower, upper }] of lifts.entries()) {
  const interval = `${percent(lower)} to ${percent(upper)}`;
  console.log(`${metrics[k]}: ${percent(estimate)} (${interval}), adjusted p = ${pValues[k].toPrecision(3)}`);
}
