// The model against which each kind of variant is tested.

import { gatherNumbers } from '../data/gather.js';
import { pause, type Steps } from '../native/steps.js';
import { type ChromosomeRule, countKinds, EXCLUDED, KINDS, ON_MT, ON_X, ON_Y } from './chromosomes.js';
import type { ProjectedModel } from './null-model.js';
import { FEMALE, MALE, type Pedigree, UNKNOWN_SEX } from './pedigree.js';

export interface ChromosomeModel {
  readonly model: ProjectedModel;
  /** Whether a call counts from 0 to 1. A .bed file holds it as 0 or 2, so a heterozygous one counts as ½. */
  readonly isHaploid: boolean;
}

/** plink2 refuses a covariate whose variance inflation factor is above this. */
const MAX_INFLATION = 50;

function rowsWhere(sexes: Float64Array, isWanted: (sex: number) => boolean): Int32Array {
  const rows = new Int32Array(sexes.length);
  let count = 0;
  for (let row = 0; row < sexes.length; row++) if (isWanted(sexes[row])) rows[count++] = row;
  return rows.subarray(0, count);
}

function warnOfUnknown(sexes: Float64Array, outcome: string, warnings: string[]): void {
  const count = rowsWhere(sexes, (sex) => sex === UNKNOWN_SEX).length;
  if (count > 0) warnings.push(`samples whose sex the .fam does not give: ${count} of ${sexes.length}; ${outcome}`);
}

/** The model for X. It adds the .fam's sex as a covariate, unless that is constant or the formula has it already. */
function* modelOnX(base: ProjectedModel, sexes: Float64Array, warnings: string[]): Steps<ProjectedModel> {
  if (!sexes.includes(MALE) || !sexes.includes(FEMALE)) {
    warnOfUnknown(sexes, 'as it does not have both sexes, sex is not added to the formula on X', warnings);
    return base;
  }
  const rows = rowsWhere(sexes, (sex) => sex !== UNKNOWN_SEX);
  const known = gatherNumbers(sexes, rows);
  const model = yield* base.onRows(rows, known);
  const squares = model.lastColumnSquares;
  if (squares === 0) return base;
  warnOfUnknown(sexes, 'they are left out on X, where sex is a covariate', warnings);
  const males = rowsWhere(known, (sex) => sex === MALE).length;
  if (squares * MAX_INFLATION < males * (1 - males / known.length))
    warnings.push(
      "on X, the .fam's sex is added to covariates that nearly determine it; a column of sexes may disagree with the .fam",
    );
  return model;
}

/** The model for Y, on males alone. A covariate that is constant among them, as sex is, drops out. */
function* modelOnY(base: ProjectedModel, sexes: Float64Array, warnings: string[]): Steps<ProjectedModel | undefined> {
  const rows = rowsWhere(sexes, (sex) => sex === MALE);
  if (rows.length > 0) {
    warnOfUnknown(sexes, 'they are left out on Y, which is tested in males', warnings);
    return yield* base.onRows(rows);
  }
  warnings.push('the variants on Y are not tested, since by the .fam none of the samples in use is male');
  return undefined;
}

/** Indexed by the kinds of chromosomes.ts; undefined for a kind that is not tested. It adds to `warnings`. */
export function* modelsByKind(
  base: ProjectedModel,
  kinds: Uint8Array,
  { sex }: Pedigree,
  rule: ChromosomeRule | undefined,
  warnings: string[],
): Steps<(ChromosomeModel | undefined)[]> {
  const diploid = { model: base, isHaploid: false };
  const models: (ChromosomeModel | undefined)[] = [];
  for (const kind of KINDS) models[kind] = diploid;
  const counts = countKinds(kinds);
  if (counts === undefined || rule === 'diploid') return models;
  if (rule === undefined) {
    const remedy = "give chromosomes: 'plink' for plink2's results, or 'diploid' to keep these";
    warnings.push(`variants that are tested as autosomal, unlike in plink2: ${counts}; ${remedy}`);
    return models;
  }

  const sexes = gatherNumbers(new Float64Array(sex), base.design.samples);
  yield* pause();
  if (kinds.includes(ON_X)) models[ON_X] = { model: yield* modelOnX(base, sexes, warnings), isHaploid: false };
  const onY = kinds.includes(ON_Y) ? yield* modelOnY(base, sexes, warnings) : undefined;
  models[ON_Y] = onY && { model: onY, isHaploid: true };
  models[ON_MT] = { model: base, isHaploid: true };
  models[EXCLUDED] = undefined;
  const excluded = countKinds(kinds, [EXCLUDED]);
  if (excluded !== undefined) warnings.push(`variants that are not tested, as in PLINK: ${excluded}`);
  return models;
}
