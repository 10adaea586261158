// Seeded designs whose levels are linked well, poorly or not at all. Each gives a list of codes for each effect.
import { randomVector } from '../../support/samples.js';

export function draws(length: number, seed: number) {
  const values = randomVector(length, seed);
  let next = 0;
  return (count: number) => Math.floor(((values[next++ % length] + 1) / 2) * count);
}

type Draw = ReturnType<typeof draws>;

/** Workers over years. `move` gives a worker's next firm. */
function careers(workers: number, firms: number, years: number, move: (firm: number, draw: Draw) => number) {
  const draw = draws(4 * workers * years + 1, workers);
  const codes: number[][] = [[], [], []];
  for (let worker = 0; worker < workers; worker++) {
    for (let year = 0, firm = draw(firms); year < years; year++, firm = move(firm, draw)) {
      for (const [k, level] of [worker, firm, year].entries()) codes[k].push(level);
    }
  }
  return codes;
}

export const PANELS: Record<string, (size: number) => number[][]> = {
  'well mixed': (size) => careers(20 * size, size, 5, (_, draw) => draw(size)),
  'few local moves': (size) =>
    careers(20 * size, size, 10, (firm, draw) => (draw(50) === 0 ? (firm + 1 + draw(5)) % size : firm)),
  'a chain': (size) => careers(8 * size, 4 * size, 2, (firm) => firm + 1).slice(0, 2),
  'no moves': (size) => careers(20 * size, size, 4, (firm) => firm),
  'many local moves': (size) => careers(5 * size, 4 * size, 12, (firm, draw) => (firm + 1 + draw(3)) % (4 * size)),
  'firms within regions, and by year': (size) => {
    const [worker, firm, year] = PANELS['few local moves'](size);
    return [year, firm.map((level) => level >> 2), worker, firm, firm.map((level, i) => 10 * (level >> 3) + year[i])];
  },
  'two smaller effects in a chain': (size) => {
    const [worker, firm] = PANELS['well mixed'](size);
    const draw = draws(firm.length, 3);
    return [worker, firm, firm.map((level) => level + Number(draw(20) === 0))];
  },
  'age, year and cohort': (size) => {
    const draw = draws(40 * size + 1, 4);
    const cohort = Array.from({ length: 20 * size }, () => draw(60));
    const age = cohort.map(() => draw(40));
    return [cohort, age, age.map((level, i) => level + cohort[i])];
  },
  'one effect': (size) => PANELS['well mixed'](size).slice(1, 2),
};
