// Spoils a valid call of the library, at any depth of its receiver and arguments.
import { inspect, types } from 'node:util';
import { factor, Matrix } from 'eigenstat';
import { aliasOf, detach, OTHER_ARRAYS, spoilCells, stretched, wrongNumber, wrongText, wrongType } from './values.mjs';

/** What the user's own code throws, which must come out as it is. */
export const USERS_ERROR = new Error("the user's own");

const LAYOUT = ['rows', 'cols', 'offset', 'rowStride', 'colStride'];

const isObject = (value) => Object(value) === value;
const isPlain = (value) =>
  Array.isArray(value) || typeof value === 'function' || Object.getPrototypeOf(value) === Object.prototype;
const show = (value) =>
  inspect(value, { depth: 0, breakLength: Infinity, customInspect: false }).replace(/\s+/g, ' ').slice(0, 60);

/** The properties that can be read without running any code. */
export function fieldsOf(value) {
  const fields = [];
  if (!isObject(value) || ArrayBuffer.isView(value) || types.isProxy(value) || value instanceof AbortSignal)
    return fields;
  for (const key of Object.keys(value)) {
    const field = Object.getOwnPropertyDescriptor(value, key);
    if ('value' in field) fields.push([key, field.value]);
  }
  return fields;
}

export function partsOf(value, found = new Set()) {
  if (isObject(value) && !found.has(value)) {
    found.add(value);
    for (const [, field] of fieldsOf(value)) partsOf(field, found);
  }
  return found;
}

/** How many arguments and options there are to get wrong. The cells of an array count as none. */
export const countPlaces = (fields) =>
  fields.reduce(
    (count, field) => count + 1 + (field?.constructor === Object ? countPlaces(Object.values(field)) : 0),
    0,
  );

/** Somewhere in a call. What lies inside one of the library's objects is read-only, and so is not replaced. */
function choosePlace(pick, call) {
  const roots = fieldsOf(call.args).map(([key, value]) => ({ path: `argument ${key}`, owner: call.args, key, value }));
  const receiver = { path: 'this', owner: call, key: 'receiver', value: call.receiver };
  let place = pick([...roots, ...roots, ...(call.receiver !== undefined || roots.length === 0 ? [receiver] : [])]);
  for (;;) {
    const { value: owner, path, isReadOnly } = place;
    const fields = fieldsOf(owner).filter(([, value]) => isPlain(owner) || isObject(value));
    if (fields.length === 0 || pick([true, false, false])) return place;
    const [key, value] = pick(fields);
    place = {
      path: `${path}.${key}`,
      owner,
      key,
      value,
      isReadOnly: isReadOnly || !isPlain(owner) || owner === call.receiver,
    };
  }
}

export class Spoiler {
  #parts;
  /** Whether code of ours ran during the call and changed the input. */
  hasMeddled = false;
  /** Whether an argument lost its cells. The fields of a result, which the call need not read, do not count. */
  hasDetachedArgument = false;

  constructor(pick, s, call) {
    Object.assign(this, { pick, s, call });
    this.#parts = [...partsOf(call)].filter(
      (part) => part !== call && part !== call.args && typeof part !== 'function',
    );
  }

  /** Spoils one thing, and says what. */
  spoil() {
    const place = choosePlace(this.pick, this.call);
    const canReplace = !place.isReadOnly && !Object.isFrozen(place.owner);
    const [changes, forType, forAny] = [
      () => this.#changes(place.value),
      () => this.#forType(place),
      () => this.#forAny(place),
    ];
    let ways = (canReplace ? this.pick([changes, forType, forType, forAny]) : changes)();
    if (ways.length === 0) ways = canReplace ? forAny() : [() => 'left as it is'];
    const change = this.pick(ways)();
    this.hasDetachedArgument ||= change === 'detached' && place.path.startsWith('argument') && !place.isReadOnly;
    return `${place.path} ${change}`;
  }

  /** What the user's code can do to the input while a call is under way. */
  meddling() {
    const parts = this.#parts;
    const arrays = parts.filter(ArrayBuffer.isView);
    const some = arrays.length > 0 ? this.pick([arrays, [this.pick(arrays)]]) : [];
    const [name, victims, act] = this.pick([
      [`detaches ${some.length} of ${arrays.length} buffers`, some, detach],
      [`overwrites ${some.length} of ${arrays.length} buffers`, some, (array) => array.length && array.fill(2 ** 30)],
      ['empties the arrays', parts.filter(Array.isArray), (array) => Reflect.set(array, 'length', 0)],
      ['disposes and closes', parts, (part) => (part.dispose ?? part.close)?.call(part)],
    ]);
    const meddle = () => {
      this.hasMeddled = true;
      for (const victim of victims) act(victim);
    };
    return [name, meddle];
  }

  /** Something that happens on the first, second or third use of a getter, proxy or callback. */
  #trap(canLie) {
    const turn = this.pick([1, 1, 2, 3]);
    const lie = wrongType(this.pick);
    const [meddles, meddle] = this.meddling();
    const fail = () => {
      throw USERS_ERROR;
    };
    const [name, act] = this.pick([
      [meddles, (good) => meddle() ?? good],
      [meddles, (good) => meddle() ?? good],
      ['throws', fail],
      ...(canLie ? [[`gives ${show(lie)}`, () => lie]] : []),
    ]);
    let uses = 0;
    return [`that on use ${turn} ${name}`, (good) => (++uses === turn ? act(good) : good)];
  }

  #changes(value) {
    const { pick } = this;
    if (!isObject(value) || types.isProxy(value)) return [];
    if (types.isTypedArray(value)) {
      if (value.length === 0) return [];
      const canDetach = types.isArrayBuffer(value.buffer);
      return [() => spoilCells(pick, value), ...(canDetach ? [() => detach(value) ?? 'detached'] : [])];
    }
    const ways = [];
    if (types.isFloat64Array(Object.getOwnPropertyDescriptor(value, 'data')?.value)) {
      ways.push(...this.#changes(value.data));
    }
    if (value instanceof Matrix) {
      ways.push(() => {
        const key = pick(LAYOUT);
        Reflect.set(value, key, wrongNumber(pick, value[key]));
        return `with ${key} overwritten by ${value[key]}`;
      });
    }
    if (this.#parts.includes(value) && 'dispose' in value) ways.push(() => value.dispose() ?? 'disposed');
    if (this.#parts.includes(value) && 'close' in value) ways.push(() => value.close() && 'closed');
    return ways;
  }

  #replacing({ owner, key }, name, make) {
    return () => {
      const value = make();
      owner[key] = value;
      return name || `= ${show(value)}`;
    };
  }

  #forType(place) {
    const { pick, s } = this;
    const { value } = place;
    const as = (name, make) => this.#replacing(place, name, make);
    if (typeof value === 'number') return [as('', () => wrongNumber(pick, value))];
    if (typeof value === 'string') return [as('', () => wrongText(pick))];
    if (!isObject(value) || types.isProxy(value)) return [];
    if (types.isTypedArray(value)) {
      if (value.length === 0) return [];
      const other = pick([...this.#parts, value].filter(ArrayBuffer.isView));
      return [
        ...Object.entries(OTHER_ARRAYS).map(([name, make]) => as(name, () => make(value))),
        as('over the memory of another array', () => aliasOf(value, other)),
      ];
    }
    if (typeof value === 'function') {
      const [name, trap] = this.#trap(true);
      return [
        as(
          `= a callback ${name}`,
          () =>
            (...args) =>
              trap(value(...args)),
        ),
      ];
    }
    if (Array.isArray(value)) {
      const cells = fieldsOf(value).map(([, cell]) => cell);
      const resized = [0, 1, cells.length - 1, cells.length + 1].map((length) =>
        as(`of length ${length}`, () => stretched(cells, Math.max(length, 0))),
      );
      return [...resized, as('detached', () => OTHER_ARRAYS.detached(new Int32Array(3)))];
    }
    if (isPlain(value)) {
      const key = pick(['unknown', '__proto__', 'length', 'numRows', 'signal', 'out']);
      const added = wrongType(pick);
      return [as(`with ${key}: ${show(added)}`, () => ({ ...Object.fromEntries(fieldsOf(value)), [key]: added }))];
    }
    const forgeries = [
      as('forged from its prototype', () => Object.create(Object.getPrototypeOf(value))),
      as('forged from its fields', () => Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value))),
      as('as a plain object', () => ({ ...value })),
    ];
    if (!(value instanceof Matrix)) return forgeries;
    const [rows, cols] = [pick([0, 1, s.n, s.p, s.n + 1]), pick([0, 1, s.n, s.p, s.p + 1])];
    const reshaped = as(`= a ${rows} × ${cols} matrix`, () => s.matrix(rows, cols));
    return [pick(forgeries), reshaped, reshaped];
  }

  #forAny(place) {
    const { pick, s } = this;
    const { owner, key, value } = place;
    const as = (name, make) => this.#replacing(place, name, make);
    const ours = [s.matrix, s.complex, s.sparse, s.tensor, s.quaternion, () => factor(['a'])];
    const ways = [as('', () => wrongType(pick)), as('', () => wrongType(pick)), as('', () => pick(ours)())];
    // Parts that hold nothing else, so that no cycle comes of it.
    const leaves = this.#parts.filter(
      (part) => !isPlain(part) || fieldsOf(part).every(([, field]) => !isObject(field)),
    );
    if (leaves.length > 0) ways.push(as('', () => pick(leaves)));
    if (isObject(value) && !types.isProxy(value) && !(value instanceof AbortSignal)) {
      const [name, trap] = this.#trap(false);
      const get = (target, property) => trap(Reflect.get(target, property));
      ways.push(as(`behind a proxy ${name}`, () => new Proxy(value, { get })));
    }
    if (owner !== this.call && owner !== this.call.args) {
      const [name, trap] = this.#trap(true);
      const getter = { get: () => trap(value), enumerable: true, configurable: true };
      ways.push(() => Object.defineProperty(owner, key, getter) && `behind a getter ${name}`);
    }
    return ways;
  }
}
