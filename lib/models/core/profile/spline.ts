import { solve } from '../../../linalg/solve.js';
import { Matrix } from '../../../matrix/matrix.js';

/** The spline's second derivatives. At each end, its third derivative is that of the cubic through the last four points. */
function curvatures(y: readonly number[]): Float64Array {
  const last = y.length - 1;
  if (last < 2) return new Float64Array(y.length);
  const second = (i: number): number => y[i - 1] - 2 * y[i] + y[i + 1];
  const third = (i: number): number => (last > 2 ? second(i + 1) - second(i) : 0);
  const system = Matrix.generate(y.length, y.length, (i, j) => {
    if (Math.abs(i - j) > 1) return 0;
    if (i === 0 || i === last) return i === j ? -1 : 1;
    return i === j ? 4 : 1;
  });
  return solve(
    system,
    y.map((_, i) => (i === 0 ? third(1) : i === last ? -third(last - 2) : 6 * second(i))),
  );
}

/** The cubic spline of Forsythe, Malcolm and Moler (1977) through (0, y₀), (1, y₁), …, at least two points. */
export function splineThrough(y: readonly number[]): (x: number) => number {
  const m = curvatures(y);
  return (x) => {
    const i = Math.min(Math.floor(x), y.length - 2);
    const [a, b] = [i + 1 - x, x - i];
    return a * y[i] + b * y[i + 1] + ((a ** 3 - a) * m[i] + (b ** 3 - b) * m[i + 1]) / 6;
  };
}
