// Finds everything that users can call, by reflection, and pairs it with its example.
import { inspect } from 'node:util';
import { modules } from '../../scripts/support/entries.mjs';
import { ALWAYS_REFUSED, FUNCTIONS } from './functions.mjs';
import { INTERNAL, OBJECTS } from './objects.mjs';
import { Samples } from './samples.mjs';

/** These must reject, and never throw. */
const PROMISING =
  /\.async$|^(read(Csv|Table)|g?lmStream|(read|write)MatrixMarket|(open|write)Bed|alleleStats|grm|genotypePca|assoc)$/;

const isBuiltIn = (prototype) =>
  !Object.hasOwn(prototype, 'constructor') ||
  typeof prototype.constructor !== 'function' ||
  globalThis[prototype.constructor.name] === prototype.constructor;

/** The methods and getters of an object or a class, its own and those that it inherits from the library. */
function membersOf(value) {
  const members = new Map();
  let owner = value;
  do {
    for (const key of Reflect.ownKeys(owner)) {
      const { value: method, get } = Object.getOwnPropertyDescriptor(owner, key);
      // From Node 22 on, an error's stack is a getter of V8's.
      const isHidden = ['constructor', 'stack', ...INTERNAL].includes(key) || members.has(key);
      if (!isHidden && (get || typeof method === 'function')) members.set(key, get ?? method);
    }
    owner = Object.getPrototypeOf(owner);
  } while (
    owner !== null &&
    (typeof owner === 'function' ? globalThis[owner.name] !== owner && owner.name : !isBuiltIn(owner))
  );
  return members;
}

const kindOf = (value) => `${value.constructor?.name} {${[...membersOf(value).keys()].map(String).sort()}}`;

/** The kinds of object in a result that have anything to call. */
export function kindsIn(value) {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  return [...(membersOf(value).size > 0 ? [kindOf(value)] : []), ...Object.values(value).flatMap(kindsIn)];
}

function exampleFor(name, example) {
  return (
    example ??
    (() => {
      throw new Error(`${name} has no example in functions.mjs or objects.mjs`);
    })
  );
}

function functionTargets(name, exported) {
  const isClass = /^class\b/.test(String(exported));
  const example = exampleFor(name, FUNCTIONS[name]);
  const own = {
    name,
    isAsync: PROMISING.test(name),
    refusal: ALWAYS_REFUSED[name],
    prepare: async (s) => ({ receiver: undefined, args: await example(s) }),
    invoke: ({ receiver, args }) => (isClass ? new exported(...args) : exported.apply(receiver, args)),
  };
  const twin = async (s) => {
    const args = await example(s);
    const controls = s.oneOf({}, { signal: new AbortController().signal, onProgress() {} });
    return args.with(-1, { ...args.at(-1), ...controls });
  };
  const statics = [...membersOf(exported)].map(([key, member]) => {
    const full = `${name}.${String(key)}`;
    const valid = key === 'async' ? twin : exampleFor(full, FUNCTIONS[full]);
    return {
      name: full,
      isAsync: key === 'async',
      prepare: async (s) => ({ receiver: exported, args: await valid(s) }),
      invoke: ({ receiver, args }) => member.apply(receiver, args),
    };
  });
  return [own, ...statics];
}

function methodTargets(name, { make, makeFor, methods, lacks = [] }, sample) {
  return [...membersOf(sample)].flatMap(([key, member]) => {
    const full = `${name}#${key.description ?? key}`;
    const isPrinter = key === inspect.custom;
    const implied = isPrinter || member.length === 0 ? () => [] : undefined;
    const example = exampleFor(full, (Object.hasOwn(methods ?? {}, key) && methods[key]) || implied);
    const makeReceiver = Object.hasOwn(makeFor ?? {}, key) ? makeFor[key] : make;
    // A method with an async twin is a getter of a closure.
    const hasTwin = typeof sample[key]?.async === 'function';
    const target = (suffix, pick) => {
      let method = member;
      return {
        name: full + suffix,
        refusal: lacks.includes(key) ? 'ERR_VALUE' : undefined,
        isGetter: !hasTwin && sample[key] !== member,
        isAsync: suffix !== '' || (name === 'Genotypes' && typeof key === 'string'),
        async prepare(s) {
          const receiver = await makeReceiver(s);
          // A closure belongs to one object.
          method = hasTwin || Object.hasOwn(receiver, key) ? pick(receiver[key]) : member;
          return { receiver, args: await example(s) };
        },
        invoke: ({ receiver, args }) => method.apply(receiver, isPrinter ? [2] : args),
      };
    };
    const sync = target('', (method) => method);
    return hasTwin ? [sync, target('.async', (method) => method.async)] : [sync];
  });
}

/**
 * The targets, and the kinds of object whose members are among them. A target's `prepare(samples)` gives a valid call,
 * `{ receiver, args }`, and its `invoke(call)` makes it.
 */
export async function findSurface() {
  const targets = [];
  for (const { specifier } of modules) {
    for (const [name, exported] of Object.entries(await import(specifier))) {
      if (typeof exported === 'function') targets.push(...functionTargets(name, exported));
    }
  }
  const kinds = new Set();
  const s = new Samples((choices) => choices[0]);
  for (const [name, kind] of Object.entries(OBJECTS)) {
    const sample = await kind.make(s);
    kinds.add(kindOf(sample));
    targets.push(...methodTargets(name, kind, sample));
  }
  await s.close();
  return { targets, kinds };
}

/** Makes the `turn`th valid call of a target, whatever the seed. */
export async function callValidly(target, turn, ...sizes) {
  const s = new Samples((choices) => choices[turn % choices.length], ...sizes);
  try {
    return s.keep(await target.invoke(await target.prepare(s)));
  } finally {
    await s.close();
  }
}
