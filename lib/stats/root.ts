const MAX_STEPS = 1000;

/**
 * A zero of f between two points at which it has opposite signs, to within `tolerance` and rounding: Brent, "Algorithms
 * for minimization without derivatives" (1973), chapter 4.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance: number = 0): number {
  // The zero lies between b, the best point so far, and c. The best point before b was a.
  let [a, fa, b, fb] = [from, f(from), to, f(to)];
  let [c, fc] = [a, fa];
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const lastStep = b - a;
    if (Math.abs(fc) < Math.abs(fb)) [a, fa, b, fb, c, fc] = [b, fb, c, fc, b, fb];
    const minStep = 2 * Number.EPSILON * Math.abs(b) + tolerance / 2;
    let step = (c - b) / 2;
    if (Math.abs(step) <= minStep || fb === 0) break;
    if (Math.abs(lastStep) >= minStep && Math.abs(fa) > Math.abs(fb)) {
      const [s, t, u] = [fb / fa, fa / fc, fb / fc];
      // The secant through two points, or the inverse parabola through three.
      const guess =
        a === c
          ? ((c - b) * s) / (s - 1)
          : (-s * ((c - b) * t * (t - u) - (b - a) * (u - 1))) / ((t - 1) * (u - 1) * (s - 1));
      const reach = Math.min(1.5 * Math.abs(step) - minStep / 2, Math.abs(lastStep) / 2);
      if (guess * Math.sign(step) >= 0 && Math.abs(guess) < reach) step = guess;
    }
    [a, fa] = [b, fb];
    b += Math.abs(step) < minStep ? Math.sign(c - b) * minStep : step;
    fb = f(b);
    if (Math.sign(fb) === Math.sign(fc)) [c, fc] = [a, fa];
  }
  return b;
}
