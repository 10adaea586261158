import type { Draw } from './draw.js';
import { FORMULA_TOKENS, rightSide } from './formulas.js';
import { mutated } from './mutate.js';

const VALUES = [
  ...[
    0,
    1,
    2,
    -1,
    0.5,
    1e-320,
    1e154,
    1.7e308,
    -1.7e308,
    2 ** 31,
    2 ** 32 + 1,
    2 ** 53 - 1,
    null,
    true,
    false,
    [],
    {},
    [[]],
  ],
  ...'NaN Infinity -Infinity lm glm numeric logical text factor ordered none sum helmert poly x g Gamma inverse'.split(
    ' ',
  ),
  ...'feols feglm lmer glmer coxph multinom polr nls mlm survfit glmnet cvGlmnet date cluster HC1 binomial'.split(' '),
  ...['', '__proto__', '\n\0'],
];

/** Every place in a JSON value, as its holder and key. */
function placesIn(holder: object): [object, string][] {
  return Object.entries(holder).flatMap(([key, value]) => [
    [holder, key] as [object, string],
    ...(typeof value === 'object' && value !== null ? placesIn(value) : []),
  ]);
}

/** Hears of each edit, since it is hard to find in a long file. */
type Listener = (edit: { place: string; value: unknown }) => void;

function editField(draw: Draw, root: object, listener?: Listener) {
  // By name first, or else the long arrays of numbers would take most edits.
  const places = placesIn(root);
  const name = draw.pick([...new Set(places.map(([, key]) => (/^\d\d/.test(key) ? '0' : key)))]);
  const [holder, key] = draw.pick(places.filter((place) => place[1] === name));
  const value = Reflect.get(holder, key);
  const set = (next: unknown) => Reflect.set(holder, key, structuredClone(next));
  const similar = () => {
    if (typeof value === 'number')
      return draw.pick([value + 1, value - 1, -value, draw.number(), ...VALUES.slice(0, 12)]);
    if (typeof value === 'string') return draw.oneIn(2) ? mutated(draw, value, FORMULA_TOKENS) : rightSide(draw);
    if (Array.isArray(value)) return draw.pick([value.toReversed(), value.slice(1), [...value, ...value.slice(-1)]]);
    return !value;
  };
  draw.either<unknown>(
    () => set(similar()),
    () => set(similar()),
    () => set(draw.pick(VALUES)),
    () => set(Reflect.get(...draw.pick(places))),
    () => (Array.isArray(holder) ? holder.splice(Number(key), 1) : Reflect.deleteProperty(holder, key)),
  );
  const parent = places.find((place) => Reflect.get(...place) === holder)?.[1] ?? 'json';
  listener?.({ place: `${parent}.${key}`, value: { from: value, to: Reflect.get(holder, key) } });
}

export function spoiled(draw: Draw, text: string, listener?: Listener): string {
  if (draw.oneIn(8)) {
    const value = mutated(draw, text, [...'{}[]:,"', 'null', '1e400']);
    listener?.({ place: 'the text', value });
    return value;
  }
  const root = JSON.parse(text);
  draw.list(1, draw.pick([1, 1, 3]), () => editField(draw, root, listener));
  return JSON.stringify(root);
}
