// The saved form of survival curves.
import type { Check } from '../../../checks/check.js';
import type { JsonField } from '../../../checks/json-field.js';
import { FORMAT, readNumbers, VERSION, writeNumbers } from '../../core/saved/format.js';
import { readVector, storeNumbers } from '../../core/saved/vectors.js';
import { byColumn, type CurveEstimates } from './estimates.js';
import type { SurvivalCurve } from './model.js';

const NUMBERS = ['maxAtRisk', 'totalEvents', 'median', 'medianLower', 'medianUpper'] as const;
const CHANCES = ['survival', 'lower', 'upper'] as const;

export function writeCurves(check: Check, { curves, warnings, ...facts }: CurveEstimates): object {
  const writeCurve = (curve: SurvivalCurve): object => ({
    name: curve.name,
    levels: Object.entries(curve.levels),
    nobs: curve.nobs,
    start: curve.start,
    ...writeNumbers(curve, NUMBERS),
    ...byColumn((column) => storeNumbers(check, curve[column])),
  });
  return {
    format: FORMAT,
    version: VERSION,
    kind: 'survfit',
    ...facts,
    warnings: [...warnings],
    curves: curves.map(writeCurve),
  };
}

function readPair(json: JsonField): string[] {
  const pair = json.list((item) => item.text(), 2);
  if (pair.length < 2) throw json.mismatch('a variable and its value');
  return pair;
}

function readCurve(json: JsonField): SurvivalCurve {
  const times = json.get('time');
  if (!Array.isArray(times.value) || times.value.length === 0) throw times.mismatch('an array of one or more times');
  const { length } = times.value;
  const points = byColumn((column) => readVector(json.get(column), length));
  const start = json.get('start').number();
  if (!points.time.every((time, i) => Number.isFinite(time) && (i === 0 ? time >= start : time > points.time[i - 1])))
    throw times.mismatch("finite, and to ascend from the curve's start");
  for (const column of CHANCES)
    if (points[column].some((chance) => chance < 0 || chance > 1 || (column === 'survival' && Number.isNaN(chance))))
      throw json.get(column).mismatch('numbers from 0 to 1');
  return {
    name: json.get('name').text(),
    levels: Object.fromEntries(json.get('levels').list(readPair)),
    nobs: json.get('nobs').integer(1, Number.MAX_SAFE_INTEGER),
    start,
    ...readNumbers(json, NUMBERS),
    ...points,
  };
}

export function readCurves(json: JsonField): CurveEstimates {
  const level = json.get('level').number();
  if (!(level > 0 && level < 1)) throw json.get('level').mismatch('between 0 and 1');
  const curves = json.get('curves').list(readCurve);
  if (curves.length === 0) throw json.get('curves').mismatch('one or more curves');
  return {
    formula: json.get('formula').text(),
    call: json.get('call').text(),
    level,
    omitted: json.get('omitted').integer(0, Number.MAX_SAFE_INTEGER),
    warnings: json.get('warnings').list((item) => item.text()),
    curves,
  };
}
