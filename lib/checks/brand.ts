/** The public classes that lower-level modules must recognise without importing them. */
type BrandName = 'Matrix' | 'ComplexMatrix' | 'SparseMatrix' | 'Tensor';

/** Such a class's constructor, which is private in the public types and refuses a caller without the key. */
export type KeyedConstructor<Parts, Instance> = new (key: symbol, parts: Parts) => Instance;

/** Gives a subclass `target` as its `this`, so that the subclass's private fields are added to `target`. */
export class Adopter {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: it is the only way to add a private field to another object
    return target;
  }
}

/**
 * Tells an instance from a copy, a proxy or an object that borrows the prototype, without importing its class. A shared
 * base class would show in the public types, and a WeakSet would cost more than making a small matrix does.
 */
export class Brand extends Adopter {
  readonly #name: BrandName;

  private constructor(target: object, name: BrandName) {
    super(target);
    this.#name = name;
  }

  /** For the constructor of the class of this name. */
  static add(instance: object, name: BrandName): void {
    new Brand(instance, name);
  }

  static has(value: unknown, name: BrandName): boolean {
    return typeof value === 'object' && value !== null && #name in value && value.#name === name;
  }
}
