// The saved form of a covariance other than the classical one.
import { type Check, MAX_SIZE } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { columnMajor } from '../../../matrix/storage.js';
import type { Strided } from '../../../native/strided.js';
import { MAX_WAYS, SANDWICH_TYPES } from '../covariance/choice.js';
import type { Factored, Meat, Pairs, RobustCovariance } from '../covariance/robust.js';
import type { Root } from '../estimates.js';
import { readNumbers, writeNumbers } from './format.js';
import { readVector, storeNumbers } from './vectors.js';

function writeMeat(check: Check, { arrays: [dense, mixed, own], pairs }: Meat): object {
  const stored = (values: ArrayLike<number>): unknown => storeNumbers(check, values);
  return {
    dense: stored(dense.data),
    mixed: stored(mixed.data),
    own: stored(own),
    pairs: pairs.map(({ entries: [starts, lag, columns, values], weight }) => ({
      weight,
      lag,
      starts: stored(starts),
      columns: stored(columns),
      values: stored(values),
    })),
  };
}

function writeFactored(check: Check, factored: Factored): object {
  const { root, meat } = factored;
  const middle = meat ? { meat: writeMeat(check, meat) } : { root: storeNumbers(check, root.dense.data) };
  return { ...writeNumbers(factored, ['scale']), ...middle };
}

/** @param root The model's; undefined for the compact form. */
export function writeCovariance(check: Check, robust: RobustCovariance, root: Root | undefined): object {
  const { type, clusters, lag, classicalSe, warnings, factored } = robust;
  return {
    type,
    clusters: clusters.map(({ name, count }) => ({ name, count })),
    lag,
    ...writeNumbers(robust, ['df', 'wald']),
    ...(robust.nested && { nested: robust.nested }),
    classicalSe: storeNumbers(check, classicalSe),
    warnings: [...warnings],
    ...(root && factored && writeFactored(check, factored)),
  };
}

function readMatrix(field: JsonField, rows: number, cols: number): Strided {
  return columnMajor(readVector(field, rows * cols), rows, cols);
}

function readIndices(field: JsonField, limit: number): Int32Array {
  const values = readVector(field, Array.isArray(field.value) ? field.value.length : 0);
  if (values.every((value) => Number.isInteger(value) && value >= 0 && value < limit)) return Int32Array.from(values);
  throw field.mismatch(`whole numbers from 0 to ${limit - 1}`);
}

function readPairs(json: JsonField, absorbed: number): Pairs {
  const columns = readIndices(json.get('columns'), absorbed);
  const starts = readIndices(json.get('starts'), columns.length + 1);
  if (starts.some((start, k) => start < starts[k - 1])) throw json.get('starts').mismatch('in ascending order');
  const values = readVector(json.get('values'), columns.length);
  const lag = json.get('lag').integer(0, columns.length);
  return { entries: [starts, lag, columns, values], weight: json.get('weight').number() };
}

function readFactored(json: JsonField, size: number, root: Root): Factored {
  const { scale } = readNumbers(json, ['scale']);
  const meat = json.get('meat');
  if (!json.get('root').isAbsent) {
    const own = { dense: readMatrix(json.get('root'), size, size), diagonal: new Float64Array() };
    return { root: own, meat: undefined, scale };
  }
  const [width, absorbed] = [root.dense.cols, root.diagonal.length];
  const arrays = [
    readMatrix(meat.get('dense'), width, width),
    readMatrix(meat.get('mixed'), width, absorbed),
    readVector(meat.get('own'), absorbed),
  ] as const;
  return { root, meat: { arrays, pairs: meat.get('pairs').list((item) => readPairs(item, absorbed)) }, scale };
}

/** @param size The number of coefficients. */
export function readCovariance(json: JsonField, size: number, root: Root | undefined): RobustCovariance {
  const { df, wald } = readNumbers(json, ['df', 'wald']);
  if (!(df >= 0)) throw json.get('df').mismatch('0 or more');
  const readWay = (way: JsonField): { name: string; count: number } => ({
    name: way.get('name').text(),
    count: way.get('count').integer(2, Number.MAX_SAFE_INTEGER),
  });
  return {
    type: json.get('type').choice(SANDWICH_TYPES),
    clusters: json.get('clusters').list(readWay, MAX_WAYS),
    lag: json.get('lag').integer(0, MAX_SIZE),
    df,
    wald,
    nested: json.get('nested').isAbsent ? undefined : json.get('nested').integer(0, Number.MAX_SAFE_INTEGER),
    classicalSe: readVector(json.get('classicalSe'), size),
    warnings: json.get('warnings').list((item) => item.text()),
    factored: root && readFactored(json, size, root),
  };
}
