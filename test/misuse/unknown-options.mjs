// Run by unknown-options.test.ts, in a scratch folder. Prints as JSON what any public function takes and ignores.
import { inspect } from 'node:util';
import { EigenstatError } from 'eigenstat';
import { Samples } from './samples.mjs';
import { findSurface } from './surface.mjs';

const UNKNOWN = 'noSuchOption';
/** Enough for every alternative of an example to have its turn. */
const TURNS = 4;
/** More than any function has optional parameters that its example leaves out. */
const EXTRA_PLACES = 3;

/** An error's constructor must not throw in place of the error. Only the runtime calls the rest. */
const EXEMPT = /^EigenstatError$|#nodejs\.|#Symbol\./;
/** Their callers hand them values, such as a key or the name of a signal. */
const GIVEN_STRAY_VALUES = /#(toJSON|toString|close|dispose)$|^(buildInfo|eigenVersion)$/;
/** Objects that hold data and not options, by their place among the arguments. They may have further fields. */
const RECORDS = [
  /^(lm|fastLm|glm|glmNb|mlm|lmer|glmer|nls|feols|feglm|fepois|multinom|polr|coxph|modelMatrix)(\.async)? 1\b/,
  /^(survfit|survdiff|glmnet|cvGlmnet)(\.async)? 1\b/,
  /^(prcomp(\.async)?|\w+#(predict|survival)(Interval|\.async)?|modelFromJSON|LeastSquares\.fromJSON|manhattanPlot|problems) 0\b/,
  /^(((t|wilcox|kruskal)Test|xtabs) 1|(tTest|describe) 0)\b/,
  /^((step|avgSlopes)(\.async)? 1|update(\.async)? 2)\b/,
  /^(assoc|writeBed|SparseMatrix\.from(Triplets|Compressed)) 2\b/,
  /^(eigs|svds|leastSquaresConjugateGradient)(\.async)? 0$/,
  /^(Complex)?Matrix#(add|sub|mul|div) 0$/,
];

const isPlain = (value) =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Each copy of `value` in which it, or an object inside it, has one key more. */
function* withUnknownKey(value, path) {
  if (!isPlain(value)) return;
  yield [path, { ...value, [UNKNOWN]: 1 }];
  for (const [key, inner] of Object.entries(value)) {
    for (const [place, spoiled] of withUnknownKey(inner, `${path}.${key}`)) yield [place, { ...value, [key]: spoiled }];
  }
}

const endingAt = (args, place, value) => Array.from({ length: place + 1 }, (_, k) => (k < place ? args[k] : value));

/** Each spoiled list of arguments, after what was done to it. */
function* spoil(name, args) {
  for (let place = 0; place < args.length + EXTRA_PLACES; place++) {
    yield [`options as argument ${place}`, endingAt(args, place, { [UNKNOWN]: 1 })];
    if (place >= args.length && !GIVEN_STRAY_VALUES.test(name))
      yield [`text as argument ${place}`, endingAt(args, place, UNKNOWN)];
    for (const [path, spoiled] of withUnknownKey(args[place], place)) {
      if (!RECORDS.some((record) => record.test(`${name} ${path}`)))
        yield [`a key in argument ${path}`, args.with(place, spoiled), UNKNOWN];
    }
  }
}

async function faultOf(target, call, s, mention = '') {
  let result;
  try {
    result = target.invoke(call);
    s.keep(await result);
    return 'ignored';
  } catch (error) {
    if (target.isAsync && result === undefined) return 'threw, and should have rejected';
    const isRefusal = error instanceof EigenstatError && /^[\w.() ]+: /.test(error.message);
    return isRefusal && error.message.includes(mention) ? undefined : `gave ${inspect(error.code)} ${error.message}`;
  }
}

const faults = new Set();
let calls = 0;
for (const target of (await findSurface()).targets) {
  if (target.isGetter || (target.refusal === 'ERR_VALUE' && target.name.includes('#')) || EXEMPT.test(target.name))
    continue;
  for (let turn = 0; turn < TURNS; turn++) {
    const s = new Samples((choices) => choices[turn % choices.length]);
    const { receiver, args } = await target.prepare(s);
    for (const [what, spoiled, mention] of spoil(target.name, args)) {
      const fault = await faultOf(target, { receiver, args: spoiled }, s, mention);
      if (fault) faults.add(`${target.name}, ${what}: ${fault}`);
      calls++;
    }
    await s.close();
  }
}
console.log(JSON.stringify({ calls, faults: [...faults] }));
