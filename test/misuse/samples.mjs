// Fresh, valid arguments of given sizes. Files are made in the working folder, which is a scratch one.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { ComplexMatrix, factor, Matrix } from 'eigenstat';
import { openBed, writeBed } from 'eigenstat/genetics';
import { Quaternion, Rotation2D, Transform } from 'eigenstat/geometry';
import { SparseMatrix } from 'eigenstat/sparse';
import { Tensor } from 'eigenstat/tensor';
import { range } from './values.mjs';

export const USUAL_SIZES = [12, 3];

const noise = (i, j) => Math.sin((i + 1) * (i + 2.3) * (j + 1.7));
const beside = (i, j) => (i === j ? 4 + noise(i, j) : ({ 1: -1, 5: 0.25 }[Math.abs(i - j)] ?? 0));

export class Samples {
  #opened = [];

  /** Data has `n` rows and `p` columns. Square matrices are p × p. */
  constructor(pick, n = USUAL_SIZES[0], p = USUAL_SIZES[1]) {
    Object.assign(this, { pick, n, p });
  }

  oneOf = (...choices) => this.pick(choices);
  /** Makes only the one that is chosen. */
  either = (...makers) => this.pick(makers)();

  matrix = (rows = this.n, cols = this.p, cell = noise) =>
    this.either(
      () => Matrix.generate(rows, cols, cell),
      () => Matrix.generate(cols, rows, (j, i) => cell(i, j)).transpose(),
      () => Matrix.generate(rows + 2, cols + 1, (i, j) => cell(i - 1, j - 1)).block(1, 1, rows, cols),
    );
  matrixLike = (rows = this.n, cols = this.p, cell = noise) =>
    this.oneOf(true, false, true, true) ? this.matrix(rows, cols, cell) : Matrix.generate(rows, cols, cell).toArray();
  square = () => this.matrix(this.p, this.p, (i, j) => noise(i, j) + (i === j ? 3 : 0));
  definite = () => this.matrixLike(this.p, this.p, beside);
  complex = (rows = this.p, cols = this.p) =>
    ComplexMatrix.from(
      Matrix.generate(rows, cols, beside),
      Matrix.generate(rows, cols, (i, j) => (i - j) / 9),
    );

  doubles = (length = this.n, cell = (i) => noise(i, 20)) => Float64Array.from(range(length), cell);
  vector = (length = this.n, cell = (i) => noise(i, 20)) =>
    this.oneOf(true, true, false) ? this.doubles(length, cell) : range(length).map(cell);
  weights = (length = this.n) => this.vector(length, (i) => 1 + (i % 3));
  indices = (count) => (this.oneOf(false, true) ? Int32Array.from(range(count)) : range(count)).reverse();
  rightSide = (rows = this.p) => (this.oneOf(true, false) ? this.vector(rows) : this.matrixLike(rows, 2));
  triangle = () => this.oneOf('lower', 'upper');

  /** Columns, or row objects. */
  data() {
    const rows = range(this.n).map((i) => ({
      y: noise(i, 1) + 2,
      hit: Number(i % 3 === 0),
      x: noise(i, 2),
      g: 'aabb'[i % 4],
      id: `s${i}`,
    }));
    const column = (name) => rows.map((row) => row[name]);
    const [y, hit, x, g, id] = ['y', 'hit', 'x', 'g', 'id'].map(column);
    return this.either(
      () => ({ y: Float64Array.from(y), hit: Int32Array.from(hit), x: Float64Array.from(x), g: factor(g), id }),
      () => ({ y, hit, x, g, id }),
      () => rows,
    );
  }
  formula = () => this.oneOf('y ~ x + g', 'y ~ poly(x, 2)', 'log(y) ~ x * g');

  sparse = (rows = this.n, cols = rows) => SparseMatrix.fromDense(Matrix.generate(rows, cols, beside));
  tensor = (dimensions = [this.p, this.n, 2]) =>
    Tensor.wrap(this.doubles(dimensions.reduce((size, length) => size * length, 1)), dimensions);

  quaternion = () => Quaternion.fromAngleAxis(this.oneOf(0.5, 2), [1, 2, 3]);
  rotation2D = () => new Rotation2D(this.oneOf(0.5, -4));
  transform = (dim = 3) =>
    Transform.identity(dim, this.oneOf('affine', 'projective', 'isometry', 'affine-compact')).translate(
      this.vector(dim),
    );

  /** The path of a file with this text. */
  file(suffix, text) {
    const path = `${this.n}x${this.p}${suffix}`;
    if (!existsSync(path)) writeFileSync(path, text());
    return path;
  }

  /** A package with no binding.gyp and no binary, so that nothing is compiled. */
  emptyPackage() {
    mkdirSync('package', { recursive: true });
    writeFileSync('package/package.json', '{"name":"empty"}');
    return 'package';
  }

  counts = () => Matrix.generate(this.n, this.p, (i, j) => (i === 2 * j + 1 ? Number.NaN : (i * i + (i >> j) + j) % 3));
  names = () => ({
    samples: { fid: range(this.n).map(() => 'f'), iid: range(this.n).map((i) => `s${i}`) },
    variants: {
      chromosome: range(this.p).map((j) => `${1 + (j >> 4)}`),
      id: range(this.p).map((j) => `v${j}`),
      position: Int32Array.from(range(this.p), (j) => 100 * (j + 1)),
      allele1: range(this.p).map(() => 'A'),
      allele2: range(this.p).map(() => 'C'),
    },
  });

  async bed() {
    const prefix = `${this.n}x${this.p}`;
    if (!existsSync(`${prefix}.bed`)) await writeBed(prefix, this.counts(), this.names());
    return prefix;
  }

  async genotypes() {
    return this.keep(await openBed(await this.bed()));
  }

  /** Notes what `close` must close. */
  keep(value) {
    if (typeof value?.close === 'function') this.#opened.push(value);
    return value;
  }

  async close() {
    for (const opened of this.#opened) await opened.close();
  }
}
