import type { Check } from '../../checks/check.js';
import { atOnce, pause, runSteps, type Steps } from '../../native/steps.js';

/** Thrown, without the cost of a stack, by an expression of an async call that must wait for these steps. */
class Pending {
  constructor(readonly steps: Steps<unknown>) {}
}

/**
 * Lets the functions of a formula be ordinary functions, although some need a pass over the rows. In a sync call,
 * `compute` runs its steps at once. In an async call it throws, and `evaluate` runs the steps and then restarts the
 * evaluation, replaying the earlier results of `compute` in order. So an evaluation must make the same calls each time,
 * and any cache that could skip a `compute` must go through `cached`.
 */
export class Runner {
  readonly #isAsync: boolean;
  #answers: unknown[] = [];
  #turn = 0;
  /** Undoes what this attempt has cached. */
  #undo: (() => void)[] = [];

  /** @param rows How many the data have. */
  constructor(
    readonly check: Check,
    readonly rows: number,
    isAsync: boolean = false,
  ) {
    this.#isAsync = isAsync;
  }

  /** @param isLong False for work on constants, which is done at once. */
  compute<Result>(steps: Steps<Result>, isLong: boolean = true): Result {
    if (!this.#isAsync || !isLong) return runSteps(this.check, steps);
    if (this.#turn === this.#answers.length) throw new Pending(steps);
    return this.#answers[this.#turn++] as Result;
  }

  cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
    const known = cache.get(key);
    if (known !== undefined) return known;
    const value = make();
    cache.set(key, value);
    if (this.#isAsync) this.#undo.push(() => cache.delete(key));
    return value;
  }

  /** The result of `attempt`, which may call `compute`. */
  evaluate<Result>(attempt: () => Result): Steps<Result> {
    return this.#isAsync ? this.#repeat(attempt) : atOnce(attempt);
  }

  *#repeat<Result>(attempt: () => Result): Steps<Result> {
    for (this.#answers = []; ; ) {
      yield* pause();
      this.#turn = 0;
      this.#undo = [];
      try {
        return attempt();
      } catch (thrown) {
        if (!(thrown instanceof Pending)) throw thrown;
        for (const undo of this.#undo) undo();
        this.#answers.push(yield* thrown.steps);
      }
    }
  }
}
