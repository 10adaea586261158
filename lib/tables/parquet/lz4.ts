// The package's own entry would also bring in Brotli's dictionary, and start WebAssembly as it loads.
import type * as Compressors from 'hyparquet-compressors';
// @ts-expect-error Only the entry has declarations.
import { decompressLz4 as framed, decompressLz4Raw as raw } from 'hyparquet-compressors/src/lz4.js';

export const decompressLz4: typeof Compressors.decompressLz4 = framed;
export const decompressLz4Raw: typeof Compressors.decompressLz4Raw = raw;
