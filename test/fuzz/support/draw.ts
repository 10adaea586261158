/**
 * The choices that make one input. They are recorded, so that a failure can be made smaller by dropping and lowering
 * them; for that, 0 is always the plainest choice.
 */
export class Draw {
  readonly choices: number[] = [];

  private constructor(private readonly next: (count: number) => number) {}

  static seeded(seed: number): Draw {
    let state = seed;
    // A Weyl sequence through MurmurHash3's finaliser.
    return new Draw((count) => {
      state = (state + 0x9e3779b9) | 0;
      let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
      bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
      return ((bits ^ (bits >>> 16)) >>> 0) % count;
    });
  }

  static replaying(choices: readonly number[]): Draw {
    let at = 0;
    return new Draw((count) => (choices[at++] ?? 0) % count);
  }

  /** Both ends are possible. */
  integer(least: number, most: number): number {
    const choice = this.next(most - least + 1);
    this.choices.push(choice);
    return least + choice;
  }

  oneIn(count: number): boolean {
    return this.integer(1, count) === count;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  /** Runs one of the makers. */
  either<Item>(...makers: (() => Item)[]): Item {
    return this.pick(makers)();
  }

  list<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.integer(least, most) }, (_, index) => make(index));
  }

  /** Mostly as people write them, and sometimes with any bits at all. */
  number(): number {
    const anyBits = () => new Float64Array(Uint32Array.from([0, 0], () => this.integer(0, 2 ** 32 - 1)).buffer)[0];
    const value = this.either(
      () => this.integer(0, 9),
      () => this.integer(-999, 999),
      () => this.integer(-99_999, 99_999) / 100,
      () => Number(`${this.integer(1, 999)}e${this.integer(-330, 305)}`),
      anyBits,
    );
    return Number.isFinite(value) ? value + 0 : 1;
  }
}
