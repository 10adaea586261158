// The saved fields of models with absorbed effects.
import { Check } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { pause, runSteps } from '../../../native/steps.js';
import type { Estimates } from '../../core/estimates.js';
import type { Codec } from '../../core/kind.js';
import { readNumbers, writeNumbers } from '../../core/saved/format.js';
import { readVector, storeNumbers } from '../../core/saved/vectors.js';
import { readSavedFamily, writeFamily } from '../../reweighting/read-family.js';
import type { LevelValues } from './effect-values.js';
import type { AbsorbedEffect, FixedEstimates, FixedGeneralizedEstimates, FixedLinearEstimates } from './estimates.js';
import type { Stages } from './two-stages.js';

const SHARED_NUMBERS = ['logLikelihood', 'sigma'] as const;
const LINEAR_NUMBERS = ['rmse', 'rSquared', 'adjRSquared', 'withinRSquared'] as const;
const STAGE_NUMBERS = ['instruments', 'hausmanGain', 'sarganShare'] as const;
const GENERALIZED_NUMBERS = ['dispersion', 'adjPseudoRSquared', 'squaredCorrelation', 'iterations'] as const;

const readTexts = (field: JsonField): string[] => field.list((item) => item.text());

function writeShared(estimates: FixedEstimates): object {
  const check = new Check('toJSON');
  const { response, optionLines, notes } = estimates;
  const effects = runSteps(check, estimates.effectValues(check)).map(({ levels, values, free }, k) => ({
    name: estimates.effects[k].name,
    groups: [...estimates.effects[k].groups],
    levels: [...levels],
    values: storeNumbers(check, values),
    free: storeNumbers(check, free),
  }));
  return {
    response,
    optionLines: [...optionLines],
    notes: [...notes],
    effects,
    ...writeNumbers(estimates, SHARED_NUMBERS),
  };
}

function readEffect(json: JsonField, groupCount: number): AbsorbedEffect & LevelValues {
  const groups = json.get('groups').list((item) => item.integer(0, groupCount - 1), groupCount);
  if (groups.length === 0) throw json.get('groups').mismatch('at least 1 long');
  const levels = readTexts(json.get('levels'));
  if (levels.length === 0 || new Set(levels).size < levels.length) throw json.get('levels').mismatch('distinct levels');
  const [values, free] = ['values', 'free'].map((name) => readVector(json.get(name), levels.length));
  return { name: json.get('name').text(), groups, count: levels.length, levels, values, free };
}

function readShared(json: JsonField, shared: Estimates): FixedEstimates {
  const { names, schema } = shared;
  if (names.length !== schema.names.length)
    throw json.get('names').mismatch(`${schema.names.length} names, one for each column of the model matrix`);
  const effects = json.get('effects').list((item) => readEffect(item, schema.groups?.length ?? 0));
  if (schema.groups !== undefined && effects.length === 0) throw json.get('effects').mismatch('at least 1 long');
  return {
    ...shared,
    ...readNumbers(json, SHARED_NUMBERS),
    response: json.get('response').text(),
    optionLines: readTexts(json.get('optionLines')),
    notes: readTexts(json.get('notes')),
    effects,
    *effectValues() {
      yield* pause();
      return effects;
    },
  };
}

function writeStages(stages: Stages): object {
  const { endogenousTerms, instrumentTerms, names, gains } = stages;
  return {
    endogenousTerms: [...endogenousTerms],
    instrumentTerms: [...instrumentTerms],
    names: [...names],
    gains: storeNumbers(new Check('toJSON'), gains),
    ...writeNumbers(stages, STAGE_NUMBERS),
  };
}

function readStages(json: JsonField): Stages {
  const names = readTexts(json.get('names'));
  return {
    endogenousTerms: readTexts(json.get('endogenousTerms')),
    instrumentTerms: readTexts(json.get('instrumentTerms')),
    names,
    gains: Array.from(readVector(json.get('gains'), names.length)),
    ...readNumbers(json, STAGE_NUMBERS),
  };
}

export const LINEAR_CODEC: Codec<FixedLinearEstimates> = {
  write: (estimates) => ({
    ...writeShared(estimates),
    ...writeNumbers(estimates, LINEAR_NUMBERS),
    ...(estimates.stages && { stages: writeStages(estimates.stages) }),
  }),
  read: (json, shared) => ({
    ...readShared(json, shared),
    ...readNumbers(json, LINEAR_NUMBERS),
    stages: json.get('stages').isAbsent ? undefined : readStages(json.get('stages')),
  }),
};

export const GENERALIZED_CODEC: Codec<FixedGeneralizedEstimates> = {
  write: (estimates) => ({
    ...writeShared(estimates),
    ...writeFamily(estimates),
    ...writeNumbers(estimates, GENERALIZED_NUMBERS),
    converged: estimates.converged,
  }),
  read: (json, shared) => ({
    ...readShared(json, shared),
    ...readSavedFamily(json),
    ...readNumbers(json, GENERALIZED_NUMBERS),
    converged: json.get('converged').choice([false, true]),
  }),
};
