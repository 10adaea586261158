import { type StoredNumber, storeNumber } from '../checks/json-field.js';
import { type Facts, NUMBER_FACTS, type NumberFact } from './scope.js';

/** The facts of one expression, as a schema holds them. */
export type Learned = { readonly expression: string; readonly levels?: readonly string[] } & {
  readonly [Name in NumberFact]?: readonly StoredNumber[];
};

function convertNumbers<From, To>(
  facts: { readonly [Name in NumberFact]?: readonly From[] },
  convert: (value: From) => To,
): { [Name in NumberFact]?: To[] } {
  const converted: { [Name in NumberFact]?: To[] } = {};
  for (const name of NUMBER_FACTS) if (facts[name] !== undefined) converted[name] = facts[name].map(convert);
  return converted;
}

export function storeFacts(learned: ReadonlyMap<string, Facts>): Learned[] {
  const stored: Learned[] = [];
  for (const [expression, facts] of learned)
    stored.push({ expression, ...facts, ...convertNumbers(facts, storeNumber) });
  return stored;
}

export function loadFacts(stored: readonly Learned[]): Map<string, Facts> {
  return new Map(
    stored.map((learned) => [learned.expression, { levels: learned.levels, ...convertNumbers(learned, Number) }]),
  );
}
