import { feols, fepois, glm, lm } from 'eigenstat';
import { describe, test } from 'vitest';
import { expectEachClose } from '../../support/assertions.js';
import { panel } from './panel.js';

const errorOf = (model) => [model.se[model.names.indexOf('x')]];

describe.each(['HC2', 'HC3'] as const)('%s', (vcov) => {
  // The larger panel is past the size at which the effects' columns are no longer expanded.
  describe.each([240, 3000])('on %d rows', (rows) => {
    const data = panel(rows, 1, rows / 20);

    test.each([[['worker']], [['year', 'worker']], [['firm', 'worker', 'year']]])(
      'is that of columns for %j',
      (effects) => {
        const absorbed = `x + grade | ${effects.join(' + ')}`;
        const plain = `x + grade + ${effects.map((name) => `factor(${name})`).join(' + ')}`;
        for (const options of [{ vcov }, { vcov, weights: 'w' }]) {
          expectEachClose(
            errorOf(feols(`y ~ ${absorbed}`, data, options)),
            errorOf(lm(`y ~ ${plain}`, data, options)),
            1e-8,
          );
          // A second fit, since glm's errors use the weights from before its last step.
          const fit = (start?) => glm(`count ~ ${plain}`, data, { ...options, family: 'poisson', start });
          const counts = fit(fit().coefficients.map((value) => value || 0));
          expectEachClose(errorOf(fepois(`count ~ ${absorbed}`, data, options)), errorOf(counts), 1e-6);
        }
      },
    );
  });

  test('is unchanged by a row that alone joins two markets', () => {
    const { worker, firm, x, y } = panel();
    const joined = { worker: [...worker, 0], firm: [...firm, 'b0'], x: [...x, 1], y: [...y, 9] };
    const fit = (data) => errorOf(feols('y ~ x | worker + firm', data, { vcov }));
    expectEachClose(fit(joined), fit({ worker, firm, x, y }), 1e-8);
  });
});
