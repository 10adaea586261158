// The saved fields of mixed models, which docs/saved-models.md describes. Levels are saved in their order.
import { Check } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { readSchema } from '../../../formula/schema.js';
import { columnMajor } from '../../../matrix/storage.js';
import { inThisRealm } from '../../../native/realm.js';
import { atOnce, ready, runSteps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import type { Estimates } from '../../core/estimates.js';
import type { Codec } from '../../core/kind.js';
import { readNumbers, VERSION, writeNumbers } from '../../core/saved/format.js';
import { readFinite, readVector, storeNumbers } from '../../core/saved/vectors.js';
import type { Family } from '../../reweighting/families.js';
import { readSavedFamily, writeFamily } from '../../reweighting/read-family.js';
import { inOrder } from './effects.js';
import {
  factorsOf,
  type GroupingFactor,
  MIXED_FAMILIES,
  type MixedEstimates,
  OPTION_NAMES,
  type TermEstimates,
  triangleSize,
} from './estimates.js';
import { MAX_RANDOM_TERMS } from './formula.js';
import { MAX_TERM_COLUMNS } from './frame.js';

function writeTests(check: Check, { root, coefficientDf, derivatives }: MixedEstimates): object {
  const stored = (cells: Strided): unknown =>
    storeNumbers(check, cells.data.subarray(cells.offset), cells.rows * cells.cols);
  const found = root && derivatives && runSteps(check, derivatives(check));
  return {
    ...(coefficientDf && { df: storeNumbers(check, runSteps(check, coefficientDf(check))) }),
    ...(found && { derivatives: found.map(stored) }),
  };
}

function write(estimates: MixedEstimates): object {
  const check = new Check('toJSON');
  const { family, options, reml, converged, terms, root, conditionalSds } = estimates;
  const factors = factorsOf(terms);
  const orders = factors.map(({ order }) => runSteps(check, order(check)));
  const sds = root && conditionalSds && runSteps(check, conditionalSds(check));
  const writeFactor = ({ name, labels }: GroupingFactor, k: number): object => ({
    name,
    levels: orders[k].map((level) => labels()[level]),
  });
  const writeTerm = (term: TermEstimates, t: number): object => {
    const factor = factors.indexOf(term.factor);
    const stored = (cells: Strided): unknown => storeNumbers(check, inOrder(check, [cells], orders[factor]).data);
    return {
      factor,
      schema: inThisRealm(structuredClone(term.schema)),
      theta: storeNumbers(check, term.theta),
      modes: stored(term.modes),
      ...(sds && { sd: stored(sds[t]) }),
    };
  };
  return {
    ...(family ? writeFamily(family) : { reml }),
    options: { ...options },
    ...writeNumbers(estimates, ['criterion', 'sigma', 'iterations']),
    converged,
    factors: factors.map(writeFactor),
    random: terms.map(writeTerm),
    ...writeTests(check, estimates),
  };
}

function readFactor(json: JsonField): GroupingFactor {
  const levels = json.get('levels').list((level) => level.text());
  if (levels.length < 2 || new Set(levels).size < levels.length)
    throw json.get('levels').mismatch('2 or more distinct levels');
  const order = () => atOnce(() => [...levels.keys()]);
  return {
    name: json.get('name').text(),
    count: levels.length,
    labels: () => levels,
    labelsInSlices: () => atOnce(() => levels),
    order,
  };
}

function readTerm(json: JsonField, factors: readonly GroupingFactor[]): TermEstimates {
  const factor = factors[json.get('factor').integer(0, factors.length - 1)];
  const schema = readSchema(json.check, json.get('schema').value, VERSION);
  const width = schema.names.length;
  if (width === 0 || width > MAX_TERM_COLUMNS || !schema.groups?.length || schema.offsets.length > 0)
    throw json.get('schema').mismatch(`that of a random term, with groups and 1 to ${MAX_TERM_COLUMNS} columns`);
  const modes = columnMajor(readFinite(json.get('modes'), factor.count * width), factor.count, width);
  return { factor, schema, theta: readFinite(json.get('theta'), triangleSize(width)), modes };
}

function readSds(json: JsonField, { modes: { rows, cols } }: TermEstimates): Strided {
  const sds = readVector(json.get('sd'), rows * cols);
  if (sds.some((sd) => sd < 0)) throw json.get('sd').mismatch('standard deviations, none of them negative');
  return columnMajor(sds, rows, cols);
}

function readDerivatives(json: JsonField, terms: readonly TermEstimates[], size: number): Strided[] {
  const parameters = terms.reduce((sum, { theta }) => sum + theta.length, 1);
  return json.list((field) => columnMajor(readVector(field, size * size), size, size), parameters);
}

function read(json: JsonField, shared: Estimates, family: Family | undefined): MixedEstimates {
  const { names, schema, root, robust } = shared;
  if (names.length !== schema.names.length)
    throw json.get('names').mismatch(`${schema.names.length} names, one for each column of the model matrix`);
  if (robust !== undefined) throw json.get('covariance').mismatch('absent from a mixed model');
  const factors = json.get('factors').list(readFactor, MAX_RANDOM_TERMS);
  if (factors.length === 0 || new Set(factors.map(({ name }) => name)).size < factors.length)
    throw json.get('factors').mismatch('1 or more factors with distinct names');
  const fields = json.get('random').list((field) => field, MAX_RANDOM_TERMS);
  const terms = fields.map((field) => readTerm(field, factors));
  if (factorsOf(terms).length < factors.length) throw json.get('random').mismatch('terms that use every factor');
  const sigma = json.get('sigma').number();
  if (sigma < 0) throw json.get('sigma').mismatch('0 or more');
  const options = json.get('options');
  const given = OPTION_NAMES.filter((name) => !options.get(name).isAbsent);
  const sds = root && terms.map((term, t) => readSds(fields[t], term));
  const df = family ? undefined : readVector(json.get('df'), names.length);
  if (df?.some((value) => value < 0)) throw json.get('df').mismatch('degrees of freedom, none of them negative');
  const derivatives = df && root && readDerivatives(json.get('derivatives'), terms, names.length);
  return {
    ...shared,
    ...readNumbers(json, ['criterion', 'iterations']),
    family,
    options: Object.fromEntries(given.map((name) => [name, options.get(name).text()])),
    reml: family === undefined && json.get('reml').choice([false, true]),
    sigma,
    converged: json.get('converged').choice([false, true]),
    terms,
    conditionalSds: sds && (() => ready(sds)),
    coefficientDf: df && (() => ready(df)),
    derivatives: derivatives && (() => ready(derivatives)),
  };
}

export const LINEAR_CODEC: Codec<MixedEstimates> = { write, read: (json, shared) => read(json, shared, undefined) };

export const GENERALIZED_CODEC: Codec<MixedEstimates> = {
  write,
  read(json, shared) {
    json.get('family').choice(MIXED_FAMILIES);
    return read(json, shared, readSavedFamily(json));
  },
};
