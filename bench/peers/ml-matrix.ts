import { Matrix } from 'eigenstat';
import { Matrix as MlMatrix } from 'ml-matrix';

export function toMlMatrix(x: Matrix): MlMatrix {
  return new MlMatrix(x.toArray());
}

export function fromMlMatrix(x: MlMatrix): Matrix {
  return Matrix.generate(x.rows, x.columns, (row, col) => x.get(row, col));
}
