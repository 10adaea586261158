// Never run: `npm run typecheck` compiles it.
import type { Data } from 'eigenstat';
import { expectTypeOf } from 'vitest';

// The shapes of the results of @duckdb/node-api, in its three forms.
declare class DecimalValue {
  readonly value: bigint;
  toString(): string;
}
type Value = null | boolean | number | bigint | string | DecimalValue;
type Js = null | boolean | number | bigint | string | Uint8Array | Date | Js[] | { [key: string]: Js };
type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

expectTypeOf<Record<string, Value[]> | Record<string, Js[]> | Record<string, Json[]>>().toExtend<Data>();
expectTypeOf<Record<string, Value>[] | Record<string, Js>[] | Record<string, Json>[]>().toExtend<Data>();
expectTypeOf<{ day: (Date | null)[] }>().toExtend<Data>();
expectTypeOf<{ day: Date }>().not.toExtend<Data>();
