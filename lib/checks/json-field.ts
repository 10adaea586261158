import type { Check } from './check.js';
import { describe, listChoices } from './describe.js';

/** JSON has no NaN or infinity, so they are spelt out. */
export type StoredNumber = number | 'NaN' | 'Infinity' | '-Infinity';

export function storeNumber(value: number): StoredNumber {
  // Adding 0 turns −0, which JSON loses, into 0.
  return Number.isFinite(value) ? value + 0 : (String(value) as StoredNumber);
}

/** A value within untrusted JSON, and its path for errors. Each reader throws ERR_FILE_FORMAT. */
export class JsonField {
  constructor(
    readonly check: Check,
    readonly path: string,
    readonly value: unknown,
  ) {}

  get isAbsent(): boolean {
    return this.value === undefined;
  }

  mismatch(wanted: string): Error {
    return this.check.mismatch('ERR_FILE_FORMAT', this.path, wanted, this.value);
  }

  get(key: string): JsonField {
    const { value } = this;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) throw this.mismatch('an object');
    return new JsonField(
      this.check,
      `${this.path}.${key}`,
      Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
    );
  }

  list<Item>(read: (item: JsonField) => Item, most: number = Number.POSITIVE_INFINITY): Item[] {
    const { value } = this;
    if (!Array.isArray(value)) throw this.mismatch('an array');
    if (value.length > most) throw this.mismatch(`at most ${most} long`);
    return Array.from(value, (item, i) => read(new JsonField(this.check, `${this.path}[${i}]`, item)));
  }

  text(): string {
    if (typeof this.value !== 'string') throw this.mismatch('a string');
    return this.value;
  }

  number(): number {
    if (typeof this.value !== 'number' || !Number.isFinite(this.value)) throw this.mismatch('a number');
    return this.value;
  }

  storedNumber(): StoredNumber {
    return typeof this.value === 'string' ? this.choice(['NaN', 'Infinity', '-Infinity']) : this.number();
  }

  integer(least: number, most: number): number {
    const value = this.number();
    if (!Number.isInteger(value) || value < least || value > most)
      throw this.mismatch(`an integer from ${least} to ${most}`);
    return value;
  }

  choice<const Choice>(choices: readonly Choice[]): Choice {
    if (!choices.includes(this.value as Choice)) throw this.mismatch(listChoices(choices.map(describe)));
    return this.value as Choice;
  }
}
