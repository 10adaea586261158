import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type LinearMixedModel, lmer, readCsv } from 'eigenstat';
import { rng } from 'eigenstat/stats';
import { execute, interruption } from '../harness/processes.js';
import { type Arrays, call, callsIn, MB, type Work } from '../harness/work.js';
import { rscripts } from '../peers/find.js';

/** As in lmer.R. */
const RATINGS_FILE = 'ratings.csv';
const [RATINGS, STUDENTS, LECTURERS, DEPARTMENTS] = [73_421, 2972, 1128, 14];
const [ROWS, ROWS_PER_GROUP] = [200_000, 10];

const peer = callsIn('lmer');

function answer(model: LinearMixedModel): Arrays {
  const sd = Float64Array.of(...model.varCorr().flatMap((term) => term.sd), model.s);
  return { coefficients: model.coefficients, sd, logLik: Float64Array.of(model.logLik()) };
}

function simulatedRatings(): string {
  const random = rng(1);
  const levels = (count: number): Float64Array => random.runif(RATINGS).map((draw) => Math.floor(draw * count));
  const [s, d, service] = [STUDENTS, LECTURERS, 2].map(levels);
  const [ofStudent, ofLecturer] = [random.rnorm(STUDENTS), random.rnorm(LECTURERS)];
  const y = random.rnorm(RATINGS).map((noise, i) => 3 + ofStudent[s[i]] / 4 + ofLecturer[d[i]] / 2 + noise);
  const lines = Array.from(y, (rating, i) => `${[s[i], d[i], d[i] % DEPARTMENTS, service[i], rating]}\n`);
  return `s,d,dept,service,y\n${lines.join('')}`;
}

/** InstEval comes with lme4, under the GPL. Without lme4 there is no peer, and ours is timed on data of that size. */
async function writeRatings(folder: string): Promise<void> {
  const script = `write.csv(lme4::InstEval, '${RATINGS_FILE}', row.names = FALSE, quote = FALSE)`;
  for (const program of rscripts()) {
    try {
      await execute({ program, args: ['-e', script], env: process.env }, [], folder);
      return;
    } catch {
      interruption.throwIfAborted();
    }
  }
  console.warn('lme4 is not installed, so simulated ratings stand in for InstEval');
  writeFileSync(join(folder, RATINGS_FILE), simulatedRatings());
}

const crossedWork: Work = {
  name: 'lmer crossed',
  size: "lme4's InstEval: 73,421 ratings by 2,972 students of 1,128 lecturers, 28 fixed effects, by ML",
  input: () => ({}),
  prepare: writeRatings,
  async ours() {
    const data = await readCsv(RATINGS_FILE, { text: ['s', 'd', 'dept', 'service'] });
    return call({ run: () => lmer('y ~ dept * service + (1 | s) + (1 | d)', data, { reml: false }), answer });
  },
  peers: [peer('lme4', 'lmer', 'ratings_nloptwrap'), peer('lme4', 'lmer with bobyqa', 'ratings_bobyqa')],
  // lme4's search stops at about this.
  tolerance: 1e-4,
  atLeast: { ratio: 6 },
  aim: { ratio: 20 },
};

type Grouped = Record<'x1' | 'x2' | 'group' | 'y', Float64Array>;

/** The rows of a group are scattered. Draws are overwritten, so that making the input sets no peak. */
function grouped(times: number = 1): Grouped {
  const rows = times * ROWS;
  const groups = rows / ROWS_PER_GROUP;
  const random = rng(1);
  const [intercepts, slopes] = [random.rnorm(groups), random.rnorm(groups)];
  const [x1, x2, y, group] = [random.rnorm(rows), random.rnorm(rows), random.rnorm(rows), random.runif(rows)];
  for (let i = 0; i < rows; i++) {
    const level = Math.floor(group[i] * groups);
    group[i] = level;
    y[i] += intercepts[level] + (1 + slopes[level] / 2 + intercepts[level] / 4) * x1[i] - x2[i];
  }
  return { x1, x2, group, y };
}

const slopesWork: Work<Grouped> = {
  name: 'lmer slopes',
  size: '200,000 rows, 2 numbers, 20,000 groups with correlated intercepts and slopes, by REML',
  input: grouped,
  ours: (data) => call({ run: () => lmer('y ~ x1 + x2 + (x1 | group)', data), answer }),
  peers: [peer('lme4', 'lmer', 'slopes')],
  tolerance: 1e-3,
  atLeast: { ratio: 6 },
  aim: { ratio: 20 },
  growth: { input: grouped, maxBytes: 1000 * MB },
};

export const LMER_WORKS: readonly Work[] = [crossedWork, slopesWork];
