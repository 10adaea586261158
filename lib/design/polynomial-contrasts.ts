/** The orthonormal polynomials of degree 1 to count − 1 on `count` evenly spaced points, as R's contr.poly, by column. */
export function polynomialContrasts(count: number): Float64Array {
  const cells = new Float64Array(count * count).fill(1 / Math.sqrt(count), 0, count);
  const dot = (a: number, b: number): number => {
    let total = 0;
    for (let i = 0; i < count; i++) total += cells[a + i] * cells[b + i];
    return total;
  };
  for (let column = count; column < cells.length; column += count) {
    for (let i = 0; i < count; i++) cells[column + i] = (i - (count - 1) / 2) * cells[column - count + i];
    // Orthogonalise against every earlier column, since the three-term recurrence is inaccurate at high degrees.
    for (let earlier = column - count; earlier >= 0; earlier -= count) {
      const overlap = dot(column, earlier);
      for (let i = 0; i < count; i++) cells[column + i] -= overlap * cells[earlier + i];
    }
    const norm = Math.sqrt(dot(column, column));
    for (let i = 0; i < count; i++) cells[column + i] /= norm;
  }
  return cells.subarray(count);
}
