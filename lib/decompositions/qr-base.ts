import { Check } from '../checks/check.js';
import { guardMethods } from '../checks/receiver.js';
import { formatFactorisation, INSPECT } from '../matrix/format.js';
import type { Matrix } from '../matrix/matrix.js';
import { type Apply, applying } from '../matrix/matrix.js';
import { requireSquare } from '../matrix/shapes.js';
import { applyQ, formQ, formR, type QrFactors } from './qr-factors.js';

/** What Eigen's two Householder factorisations share. Every method returns a copy. */
export abstract class QRBase {
  readonly #name: string;
  readonly #factors: QrFactors;

  /** Multiplies b by the square Q, without forming it. */
  readonly applyQ: Apply;
  /** Multiplies b by the transpose of the square Q, without forming it. */
  readonly applyQt: Apply;
  /** The x that minimises ‖A x − b‖. */
  abstract readonly solve: Apply;

  /** @internal */
  protected constructor(name: string, factors: QrFactors) {
    this.#name = name;
    this.#factors = factors;
    this.applyQ = applying(`${name}.applyQ`, factors.packed.rows, (check, b) => applyQ(check, factors, b, 'Q'));
    this.applyQt = applying(`${name}.applyQt`, factors.packed.rows, (check, b) => applyQ(check, factors, b, 'Qt'));
  }

  /** The first min(rows, cols) columns of Q, or with `full` all of them. */
  householderQ(options?: { full?: boolean | undefined }): Matrix {
    const check = new Check(`${this.#name}.householderQ`);
    return formQ(check, this.#factors, check.flag('full', check.options(options, ['full']).full) ?? false);
  }

  /** The first min(rows, cols) rows of R, with zeros below the diagonal. */
  matrixR(): Matrix {
    return formR(new Check(`${this.#name}.matrixR`), this.#factors);
  }

  /** R on and above the diagonal, and the reflectors below it, as Eigen and LAPACK store them. */
  matrixQR(): Matrix {
    return this.#factors.packed.clone();
  }

  /** The reflectors' coefficients. */
  hCoeffs(): Float64Array {
    return this.#factors.taus.slice();
  }

  /** |det A|, for a square matrix. */
  absDeterminant(): number {
    let product = 1;
    for (const pivot of this.#pivots('absDeterminant')) {
      product *= pivot;
      // A partial product can overflow or underflow even where the whole does not, so fall back on logarithms.
      if (!(product > 1e-300 && product < 1e300)) return Math.exp(this.logAbsDeterminant());
    }
    return product;
  }

  /** log |det A|, for a square matrix; finite even where the determinant overflows. */
  logAbsDeterminant(): number {
    return this.#pivots('logAbsDeterminant').reduce((sum, pivot) => sum + Math.log(pivot), 0);
  }

  /** @internal */
  [INSPECT](): string {
    return formatFactorisation(this.#name, this.#factors.packed);
  }

  #pivots(method: string): Float64Array {
    const { packed, taus } = this.#factors;
    requireSquare(new Check(`${this.#name}.${method}`), 'a', packed);
    return taus.map((_, i) => Math.abs(packed.get(i, i)));
  }

  static {
    guardMethods('QR', QRBase.prototype, (value) => #name in value);
  }
}
