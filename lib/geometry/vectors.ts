// Arithmetic on vectors of two to four numbers, for which a native call would cost more than the work.

export type Vector = readonly number[];

export function dot(a: Vector, b: Vector): number {
  return a.reduce((sum, value, k) => sum + value * b[k], 0);
}

export function cross([ax, ay, az]: Vector, [bx, by, bz]: Vector): Vector {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

export function scaled(a: Vector, factor: number): Vector {
  return a.map((value) => value * factor);
}

/** a + factor · b */
export function addScaled(a: Vector, factor: number, b: Vector): Vector {
  return a.map((value, k) => value + factor * b[k]);
}

export function largestOf(a: Vector): number {
  return a.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** A power of two that brings the largest element to where its square neither overflows nor vanishes. */
export function safeScale(a: Vector): number {
  const largest = largestOf(a);
  if (largest > 2 ** 400) return 2 ** -700;
  return largest < 2 ** -400 ? 2 ** 700 : 1;
}

export function lengthOf(a: Vector): number {
  const scale = safeScale(a);
  const safe = scaled(a, scale);
  return Math.sqrt(dot(safe, safe)) / scale;
}

/** The unit vector in the direction of `a`, whatever its magnitude; undefined for the zero vector. */
export function directionOf(a: Vector): Vector | undefined {
  const safe = scaled(a, safeScale(a));
  const length = Math.sqrt(dot(safe, safe));
  return length === 0 ? undefined : safe.map((value) => value / length);
}

/** Quicker than Float64Array.from. */
export function toTyped(a: Vector): Float64Array {
  const typed = new Float64Array(a.length);
  for (let k = 0; k < a.length; k++) typed[k] = a[k];
  return typed;
}
