import type { Check } from '../../checks/check.js';
import { describe, listChoices } from '../../checks/describe.js';
import { readSchema } from '../../formula/schema.js';
import { Matrix } from '../../matrix/matrix.js';
import type { Estimates, GeneralizedEstimates, LinearEstimates, ResidualDigest } from '../estimates.js';
import { FAMILY_NAMES, LINK_NAMES } from '../generalized/families.js';
import { COUNTS, decodeNumber, FORMAT, GENERALIZED_NUMBERS, LINEAR_NUMBERS, VERSION } from './format.js';

/** The fields of an object that anyone may have written. */
class Fields {
  constructor(
    private readonly check: Check,
    private readonly source: Readonly<Record<string, unknown>>,
  ) {}

  raw(name: string): unknown {
    return Object.hasOwn(this.source, name) ? this.source[name] : undefined;
  }

  #read<Value>(name: string, wanted: string, convert: (value: unknown) => Value | undefined): Value {
    const value = convert(this.raw(name));
    if (value === undefined)
      throw this.check.mismatch('ERR_FILE_FORMAT', `the saved model's ${name}`, wanted, this.raw(name));
    return value;
  }

  choice<Choice>(name: string, choices: readonly Choice[]): Choice {
    return this.#read(name, listChoices(choices.map(describe)), (value) => choices.find((choice) => choice === value));
  }

  text(name: string): string {
    return this.#read(name, 'text', (value) => (typeof value === 'string' ? value : undefined));
  }

  texts(name: string): string[] {
    return this.#read(name, 'an array of text', (value) =>
      Array.isArray(value) && value.every((item) => typeof item === 'string') ? [...value] : undefined,
    );
  }

  count(name: string, most: number = Number.MAX_SAFE_INTEGER): number {
    const isCount = (value: unknown): value is number =>
      Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;
    return this.#read(name, `an integer from 0 to ${most}`, (value) => (isCount(value) ? value : undefined));
  }

  numbers<Name extends string>(names: readonly Name[]): Record<Name, number> {
    return Object.fromEntries(names.map((name) => [name, this.#read(name, 'a number', decodeNumber)])) as Record<
      Name,
      number
    >;
  }

  vector(name: string, length: number): Float64Array {
    return this.#read(name, `an array of ${length} numbers`, (value) => {
      const numbers = Array.isArray(value) && value.length === length ? Array.from(value, decodeNumber) : undefined;
      return numbers?.every((item) => item !== undefined) ? Float64Array.from(numbers) : undefined;
    });
  }
}

function parse(check: Check, json: unknown): unknown {
  if (typeof json !== 'string') return json;
  try {
    return JSON.parse(json);
  } catch (error) {
    throw check.error(
      'ERR_FILE_FORMAT',
      `expected a saved model; got text that is not JSON (${(error as Error).message})`,
    );
  }
}

function fieldsOf(check: Check, json: unknown): Fields {
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw check.mismatch('ERR_FILE_FORMAT', 'json', "what a model's toJSON gave", json);
  const fields = new Fields(check, json as Record<string, unknown>);
  const version = fields.raw('version');
  if (typeof version === 'number' && version > VERSION) {
    throw check.error(
      'ERR_FILE_FORMAT',
      `expected a saved model of version ${VERSION} or earlier; got version ${version}, so upgrade eigenstat`,
    );
  }
  fields.choice('format', [FORMAT]);
  fields.choice('version', [VERSION]);
  return fields;
}

export function readModel(
  check: Check,
  json: unknown,
): { estimates: LinearEstimates | GeneralizedEstimates; digest: ResidualDigest } {
  const fields = fieldsOf(check, parse(check, json));
  const schema = readSchema(check, fields.raw('schema'));
  const size = schema.names.length;
  const rank = fields.count('rank', size);
  const [nobs, dfResidual, omitted] = COUNTS.map((name) => fields.count(name));
  const shared: Omit<Estimates, 'deviance'> = {
    call: fields.text('call'),
    schema,
    hasOffset: fields.choice('hasOffset', [false, true]),
    coefficients: fields.vector('coefficients', size),
    se: fields.vector('se', size),
    root: Matrix.wrap(fields.vector('root', size * rank), size, rank),
    nobs,
    dfResidual,
    omitted,
    warnings: fields.texts('warnings'),
  };
  const digest = {
    weighted: fields.choice('weighted', [false, true]),
    residuals: { quartiles: fields.vector('residualQuartiles', 5) },
  };
  if (fields.choice('kind', ['lm', 'glm']) === 'lm')
    return { digest, estimates: { ...shared, kind: 'lm', ...fields.numbers(LINEAR_NUMBERS) } };
  const [family, link] = [fields.choice('family', FAMILY_NAMES), fields.choice('link', LINK_NAMES)];
  return { digest, estimates: { ...shared, kind: 'glm', family, link, ...fields.numbers(GENERALIZED_NUMBERS) } };
}
