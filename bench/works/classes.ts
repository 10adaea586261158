import { type Classifier, type Data, factor, Matrix, matmul, multinom, polr } from 'eigenstat';
import { type Call, call, callsIn, type Work } from '../harness/work.js';

const ROWS = 200_000;
const NUMERIC = 8;
const LEVELS = 4;
const CLASSES = 4;

/** `choice` follows a multinomial logit model, and `rating` one of proportional odds. */
type Survey = { x: Matrix; group: Float64Array; choice: Float64Array; rating: Float64Array };

function survey(): Survey {
  const uniform = (cols: number, seed: number): Matrix => Matrix.random(ROWS, cols, { seed, distribution: 'uniform' });
  const x = Matrix.random(ROWS, NUMERIC, { seed: 1 });
  const group = uniform(1, 2).data.map((share) => Math.floor(share * LEVELS));
  const signals = matmul(x, Matrix.random(NUMERIC, CLASSES, { seed: 3 }));
  const draws = uniform(CLASSES, 4);
  const choice = group.map((level, i) => {
    const utilities = Array.from(
      { length: CLASSES },
      (_, k) => (signals.get(i, k) + Number(k === level)) / 3 - Math.log(-Math.log(draws.get(i, k))),
    );
    return utilities.indexOf(Math.max(...utilities));
  });
  const rating = group.map((level, i) => {
    const latent = (signals.get(i, 0) + level) / 3 + Math.log(draws.get(i, 0) / (1 - draws.get(i, 0)));
    return [-1, 0.5, 2].filter((threshold) => latent > threshold).length;
  });
  return { x, group, choice, rating };
}

function fitting(fit: (formula: string, data: Data) => Classifier, { x, group }: Survey, y: Float64Array): Call {
  const columns = Array.from({ length: x.cols }, (_, j) => [`x${j + 1}`, x.col(j).toFloat64Array()]);
  const data = { ...Object.fromEntries(columns), group: factor(group), y: factor(y) };
  return call({
    run: () => fit('y ~ .', data),
    answer: ({ coefficients, deviance }) => ({ coefficients, deviance: Float64Array.of(deviance) }),
  });
}

const peer = callsIn('classes');

const shared = {
  size: `200,000 rows, ${NUMERIC} numeric columns, a ${LEVELS}-level factor and ${CLASSES} classes`,
  input: survey,
  // The peers stop short of the maximum.
  tolerance: 1e-3,
  atLeast: { ratio: 10 },
};

const multinomWork: Work<Survey> = {
  ...shared,
  name: 'multinom',
  ours: (input) => fitting(multinom, input, input.choice),
  peers: [peer('nnet', 'multinom', 'multinom_fit')],
};

const polrWork: Work<Survey> = {
  ...shared,
  name: 'polr',
  ours: (input) => fitting(polr, input, input.rating),
  peers: [peer('MASS', 'polr', 'polr_fit')],
};

export const CLASS_WORKS: readonly Work[] = [multinomWork, polrWork];
