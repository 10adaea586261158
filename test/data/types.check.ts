// Never run: `npm run typecheck` compiles it.
import type { AsyncOptions, CsvOptions, Data, ModelOptions, ReadOptions, Table } from 'eigenstat';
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

expectTypeOf<{ weights: DecimalValue[] | string[]; offset: Table[string] }>().toExtend<ModelOptions>();
expectTypeOf<{ weights: boolean }>().not.toExtend<ModelOptions>();
expectTypeOf<keyof AsyncOptions | 'columns'>().toEqualTypeOf<keyof ReadOptions>();
expectTypeOf<keyof ReadOptions>().toExtend<keyof CsvOptions>();
