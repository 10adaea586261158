import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { modelFromJSON } from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import { isRefusal, outcome } from '../support/oracles.js';
import { spoiled } from '../support/spoil-json.js';
import { rowsFor, useModel } from '../support/use-model.js';

const FOLDER = new URL('../../models/stored/', import.meta.url);

/** Every kind of model has a file here, so a new kind needs nothing more. */
export const STORED = readdirSync(FOLDER)
  .map((name) => ({ name, json: JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8')) }))
  .filter(({ json }) => json.format === 'eigenstat-model');

export function tryStoredModel({ draw, show }: Trial) {
  const { name, json } = draw.pick(STORED);
  show('file', name);
  const text = spoiled(draw, JSON.stringify(json), (edit) => show(`edit of ${edit.place}`, edit.value));
  const model = outcome(() => modelFromJSON(text), ['ERR_FILE_FORMAT'], /json|schema|model/i);
  if (isRefusal(model)) return false;

  const saved = JSON.stringify(model);
  assert.equal(JSON.stringify(modelFromJSON(saved)), saved);
  useModel(model, rowsFor(json));
  return true;
}
