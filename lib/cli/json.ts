const VALUES_PER_PIECE = 1 << 14;

function isList(value: unknown): value is readonly unknown[] | Float64Array {
  return Array.isArray(value) || value instanceof Float64Array;
}

function holdsColumns(value: unknown): boolean {
  return (
    typeof value === 'object' && value !== null && Object.values(value).some((field) => field instanceof Float64Array)
  );
}

function* listPieces(list: readonly unknown[] | Float64Array): Generator<string> {
  yield '[';
  const isNested = isList(list[0]) || holdsColumns(list[0]);
  const step = isNested ? 1 : VALUES_PER_PIECE;
  for (let first = 0; first < list.length; first += step) {
    if (first > 0) yield ',';
    if (isNested) yield* valuePieces(list[first]);
    else yield JSON.stringify(Array.from(list.slice(first, first + step))).slice(1, -1);
  }
  yield ']';
}

function* valuePieces(value: unknown): Generator<string> {
  if (isList(value)) return yield* listPieces(value);
  if (typeof value !== 'object' || value === null) return yield JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  yield '{';
  for (const [k, [name, field]] of fields.entries()) {
    yield `${k > 0 ? ',' : ''}${JSON.stringify(name)}:`;
    yield* valuePieces(field);
  }
  yield '}';
}

/** One line of JSON, in pieces, since columns may be longer than a string can be. A number that is not finite is null. */
export function* jsonPieces(value: object): Generator<string> {
  yield* valuePieces(value);
  yield '\n';
}
