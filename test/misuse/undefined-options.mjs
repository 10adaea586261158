// Run by undefined-options.test.ts, in a scratch folder. Prints as JSON where undefined is not the same as nothing.
import { inspect } from 'node:util';
import ts from 'typescript';
import { root } from '../../scripts/support/paths.mjs';
import { PublicTypes } from '../support/optional-fields.mjs';
import { Samples } from './samples.mjs';
import { findSurface } from './surface.mjs';

/** Enough for every alternative of an example to have its turn. */
const TURNS = 4;

const isPlain = (value) => value === undefined || Object.getPrototypeOf(value) === Object.prototype;

/** What a valid call gives, as text, with the field left out or set to undefined. */
async function outcomeOf(target, turn, { place, name }, replacement) {
  const s = new Samples((choices) => choices[turn % choices.length]);
  try {
    const { receiver, args } = await target.prepare(s);
    // The example is of another overload.
    if (!isPlain(args[place])) return undefined;
    const { [name]: _, ...others } = args[place] ?? {};
    args[place] = { ...others, ...replacement };
    const result = s.keep(await target.invoke({ receiver, args }));
    // Without a seed the numbers are new each time.
    const shown = target.name.endsWith('.random') && !('seed' in others) ? result.data.length : result;
    return { worked: true, text: inspect(shown, { customInspect: false, depth: 5, getters: true }) };
  } catch (error) {
    return { worked: false, text: `${error.code} ${error.message}` };
  } finally {
    await s.close();
  }
}

// The two calls are on different lines, which an error's stack would show.
Error.stackTraceLimit = 0;

const types = new PublicTypes(root);
const faults = new Set();
const tried = new Set();
for (const target of (await findSurface()).targets) {
  if (target.isGetter) continue;
  for (const field of types.optionsOf(target.name)) {
    for (let turn = 0; turn < TURNS; turn++) {
      const without = await outcomeOf(target, turn, field, {});
      const given = await outcomeOf(target, turn, field, { [field.name]: undefined });
      // What is opened is an lm, but its type has the options of every kind. Their own examples try those.
      if (target.name.startsWith('modelFromJSON#') && given?.text.includes('unknown option')) continue;
      if (without?.worked) tried.add(field.node);
      if (given?.text !== without?.text) faults.add(`${target.name}, ${field.name}: ${given.text.slice(0, 200)}`);
    }
  }
}
const untried = types
  .optionalFields()
  .filter(({ node, isInput }) => isInput && !ts.isNamedTupleMember(node) && !tried.has(node))
  .map(({ path }) => path);
console.log(JSON.stringify({ tried: tried.size, untried, faults: [...faults] }));
