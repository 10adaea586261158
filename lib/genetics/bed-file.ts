import type { Check } from '../checks/check.js';
import type { Refuse } from '../files/bytes.js';
import { CHANGED, UnchangedFile } from '../files/unchanged.js';

/** The magic number, and the byte that marks the variant-major layout. */
export const BED_HEADER = Uint8Array.of(0x6c, 0x1b, 0x01);

/** Reading through a gap of up to this size is quicker than a separate read. */
const MAX_GAP_BYTES = 64 << 10;
const WINDOW_BYTES = 1 << 20;

export function bytesPerVariant(samples: number): number {
  return Math.ceil(samples / 4);
}

function headerFault(header: Uint8Array): string | undefined {
  const [isPlink, mode] = [header[0] === BED_HEADER[0] && header[1] === BED_HEADER[1], header[2]];
  if (!isPlink || mode === undefined) return 'does not start with the magic number of a PLINK .bed file';
  if (mode === 0) return 'is in the old sample-major layout; rewrite it with plink --make-bed';
  if (mode === BED_HEADER[2]) return undefined;
  return 'is not in the layout of PLINK 1; if it is a .pgen file, convert it with plink2 --make-bed';
}

export function refusal(check: Check, path: string): Refuse {
  return (problem) => check.error('ERR_FILE_FORMAT', `${path} ${problem}`);
}

/**
 * Closes a file that the caller forgot. Node warns of a handle that is collected while open, and later releases throw.
 */
const unclosedFiles = new FinalizationRegistry<UnchangedFile>((file) => file.close().catch(() => {}));

/** An open .bed file, from which any variants can be read, by several readers at once. */
export class BedFile {
  readonly stride: number;
  #isClosed = false;

  private constructor(
    readonly path: string,
    private readonly file: UnchangedFile,
    readonly samples: number,
    readonly size: number,
  ) {
    this.stride = bytesPerVariant(samples);
    unclosedFiles.register(this, file);
  }

  static async open(check: Check, path: string, samples: number): Promise<BedFile> {
    const refuse = refusal(check, path);
    const file = await UnchangedFile.open(path, refuse);
    try {
      const header = new Uint8Array(BED_HEADER.length);
      const fault = headerFault(header.subarray(0, await file.read(header)));
      if (fault !== undefined) throw refuse(fault);
      return new BedFile(path, file, samples, file.size);
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** The number of variants, from the file's size; a fraction if the size is wrong. */
  get variants(): number {
    return (this.size - BED_HEADER.length) / this.stride;
  }

  requireOpen(check: Check): void {
    if (this.#isClosed) throw check.error('ERR_VALUE', `expected open genotypes; ${this.path} has been closed`);
  }

  async #fill(check: Check, first: number, target: Uint8Array): Promise<void> {
    for (let done = 0; done < target.length; ) {
      this.requireOpen(check);
      const position = BED_HEADER.length + first * this.stride + done;
      const count = await this.file.readUnchecked(target.subarray(done), position);
      if (count === 0) throw refusal(check, this.path)(CHANGED);
      done += count;
    }
  }

  #requireUnchanged(check: Check): Promise<void> {
    this.requireOpen(check);
    return this.file.requireUnchanged(refusal(check, this.path));
  }

  /** Fills `target` with consecutive variants. */
  async readRun(check: Check, first: number, target: Uint8Array): Promise<void> {
    await this.#fill(check, first, target);
    await this.#requireUnchanged(check);
  }

  /** Fills `target` with the variants at `first + indices[k]`. */
  async readEach(check: Check, first: number, indices: Int32Array, target: Uint8Array): Promise<void> {
    const { stride } = this;
    const window = new Uint8Array(Math.max(WINDOW_BYTES, stride));
    for (let start = 0, end = 1; start < indices.length; start = end++) {
      const fits = (k: number): boolean =>
        indices[k] >= indices[k - 1] &&
        (indices[k] - indices[k - 1] - 1) * stride <= MAX_GAP_BYTES &&
        (indices[k] - indices[start] + 1) * stride <= window.length;
      while (end < indices.length && fits(end)) end++;
      const span = indices[end - 1] - indices[start] + 1;
      await this.#fill(check, first + indices[start], window.subarray(0, span * stride));
      for (let k = start; k < end; k++) {
        const from = (indices[k] - indices[start]) * stride;
        target.set(window.subarray(from, from + stride), k * stride);
      }
    }
    await this.#requireUnchanged(check);
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.file.close();
  }
}
