import { expect, test } from 'vitest';
import { findClashes } from '../../scripts/support/type-names.mjs';

const inside = (namespace, code) => `namespace ${namespace && `${namespace} `}{\n${code}\n}  // namespace ${namespace}`;

const clashesWith = (text) =>
  findClashes(new Map(Object.entries({ 'a.h': inside('core', 'struct Ties {\n};'), 'b.cpp': text })));

test.each(['enum class Ties { Efron };', 'class Ties final : public Base {', 'struct Ties {'])(
  'a second %s clashes',
  (code) => expect(clashesWith(inside('core', code))).toEqual(['core::Ties is defined in both a.h and b.cpp']),
);

test('a type clashes after an unnamed namespace has closed', () => {
  expect(clashesWith(inside('core', `${inside('', '')}\nstruct Ties {`))).toHaveLength(1);
});

test.each([
  ['in another namespace', inside('binding', 'struct Ties {')],
  ['in an unnamed namespace', inside('core', inside('', 'struct Ties {'))],
  ['that is nested', inside('core', 'class Outer {\n  struct Ties {')],
  ['that is only declared', inside('core', 'struct Ties;')],
  ['that specialises a template', inside('core', 'template <>\nstruct Ties<int> {')],
])('a type %s does not clash', (_, text) => expect(clashesWith(text)).toEqual([]));
