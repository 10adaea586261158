import { bgtest, bptest, drop1, glm, lm, step, update, vif } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { reference, referenceCases } from '../../support/reference.js';

// biome-ignore lint/suspicious/noExplicitAny: recorded JSON
type Recorded = any;

const datasets = reference('selection/data');

function expectClose(got: number, wanted: number, tolerance: number, what: string): void {
  const isClose = Number.isFinite(wanted)
    ? Math.abs(got - wanted) <= tolerance * (Math.abs(wanted) + 1e-3)
    : Object.is(got, wanted);
  if (!isClose) expect.fail(`${what}: expected ${wanted}; got ${got}`);
}

const withoutWarnings = (table: object): string => String(table).split('\n\nWarning message')[0];

function expectTable(table: { rows: object[] }, { text, term, ...columns }: Recorded, tolerance: number): void {
  const rows = table.rows as Record<string, number>[];
  if (term) expect(rows.map((row) => row.term)).toEqual(term);
  for (const [key, values] of Object.entries<number[]>(columns)) {
    // Where a term has no parameters, R gives 0 in some tables and NA in others.
    for (const [i, value] of values.entries())
      if (rows[i].df !== 0 || key === 'df') expectClose(rows[i][key], value, tolerance, `${key}[${i}]`);
  }
  const lines = (printed: string): string[] =>
    printed.split('\n').filter((line) => !line.startsWith('Coefficient cov'));
  if (text && rows.every(({ df }) => df !== 0)) expect(lines(withoutWarnings(table))).toEqual(lines(text));
}

describe.each(referenceCases('selection/models'))('%s', (_, recorded: Recorded) => {
  const { formula, options = {}, k } = recorded;
  const data = datasets[recorded.data];
  const fit = (more = {}) => (options.family ? glm : lm)(formula, data, { ...options, ...more });
  const tolerance = options.family ? 2e-6 : 1e-8;
  const label = `${formula} ${JSON.stringify(options)}`;
  const each = (name: string, expected: Recorded, run: () => { rows: object[] }): void => {
    if (expected) test(`${name} of ${label}`, () => expectTable(run(), expected, tolerance));
  };

  each('type 2', recorded.type2, () => fit().anova({ type: 2 }));
  each('type 3', recorded.type3, () => fit().anova({ type: 3 }));
  each('F of type 1', recorded.type1F, () => fit().anova({ test: 'F' }));
  each('F of type 2', recorded.typeF, () => fit().anova({ type: 2, test: 'F' }));
  each('drop1', recorded.drop1, () => drop1(fit(), { k }));
  each('drop1 by F', recorded.drop1F, () => drop1(fit(), { k, test: 'F' }));
  each('vif', recorded.vif, () => vif(fit()));
  const { vcov, type2, type3 } = recorded.robust ?? {};
  each('robust type 2', type2, () => fit({ vcov }).anova({ type: 2 }));
  each('robust type 3', type3, () => fit({ vcov }).anova({ type: 3 }));

  if (recorded.update)
    test(`update of ${label} by ${recorded.update.change}`, () => {
      const model = update(fit(), recorded.update.change, data);
      expect(model.names).toEqual(recorded.update.names);
      expect(String(model).replace(/\n +/g, '')).toContain(`formula = ${recorded.update.formula}`);
      expectClose(model.deviance, recorded.update.deviance, tolerance, 'deviance');
    });

  test(`step of ${label} with ${JSON.stringify(recorded.step.options)}`, () => {
    const { options: search, error, formula: last, step: path, aic, text, ...columns } = recorded.step;
    if (error) return expect(() => step(fit(), data, search)).toThrow(/rows/.test(error) ? /same rows/ : /finite AIC/);
    const model = step(fit(), data, search);
    expect(model.steps.rows.map((row) => row.step)).toEqual(path);
    expect(String(model).replace(/\n +/g, '')).toContain(`formula = ${last}`);
    // R's step counts rows of weight 0 as parameters: in the residual degrees of freedom, and in a linear model's AIC.
    const hasZeros = options.weights === 'w0';
    expectTable(
      model.steps,
      { ...columns, ...((options.family || !hasZeros) && { aic }), text: !hasZeros && text },
      tolerance,
    );
  });

  for (const [name, run] of Object.entries({ bptest, bgtest })) {
    if (recorded[name] === undefined) continue;
    const { order, ...expected } = recorded[name];
    test(`${name} of ${label}`, () => {
      const result = run(fit(), order && { order });
      expectTable(
        { rows: [result] },
        Object.fromEntries(Object.entries(expected).map(([key, x]) => [key, [x]])),
        tolerance,
      );
    });
  }
});
