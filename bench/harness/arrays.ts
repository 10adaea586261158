// Processes exchange arrays as a folder of raw column-major doubles, which every peer reads with no extra package.
// A file's name holds the shape: x.100x40.f64 is a matrix and y.100.f64 a vector.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Matrix } from 'eigenstat';
import type { Arrays } from './work.js';

export function shapeOf(array: Matrix | Float64Array): string {
  return array instanceof Matrix ? `${array.rows}x${array.cols}` : `${array.length}`;
}

/** A column-major copy. */
export function copyCells(array: Matrix | Float64Array): Float64Array {
  return array instanceof Matrix ? array.toFloat64Array() : array.slice();
}

export function writeArrays(folder: string, arrays: Arrays): void {
  mkdirSync(folder);
  for (const [name, array] of Object.entries(arrays)) {
    writeFileSync(join(folder, `${name}.${shapeOf(array)}.f64`), copyCells(array));
  }
}

export function readArrays(folder: string): Arrays {
  const entries = readdirSync(folder).map((file) => {
    const [name, shape] = file.split('.');
    const [rows, cols] = shape.split('x').map(Number);
    const bytes = readFileSync(join(folder, file));
    const cells = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / Float64Array.BYTES_PER_ELEMENT);
    return [name, cols === undefined ? cells : Matrix.wrap(cells, rows, cols)];
  });
  return Object.fromEntries(entries);
}
