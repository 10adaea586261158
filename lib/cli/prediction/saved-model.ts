import { constants } from 'node:buffer';
import { Check } from '../../checks/check.js';
import { storedText } from '../../files/stored-text.js';
import { UnchangedFile } from '../../files/unchanged.js';
import type { Schema } from '../../formula/schema.js';
import { Curves } from '../../models/kinds/curves/curves.js';
import { schemaOfPath } from '../../models/kinds/glmnet/prediction.js';
import { SeveralModels } from '../../models/kinds/lm/several-models.js';
import { openModel } from '../../models/model-from-json.js';
import { cannot, isSystemError, messageOf } from '../failure.js';
import type { Input } from '../inputs.js';

/** A saved model of any kind that predicts for rows. */
export type SavedModel = Exclude<ReturnType<typeof openModel>, Curves>;

/** Reads a saved model's text, which --save may have compressed, or an editor or PowerShell may have re-encoded. */
async function modelText({ path, version }: Input): Promise<string> {
  const refuse = (problem: string): Error => new Error(`it ${problem}`);
  const file = await UnchangedFile.open(path, refuse, version);
  try {
    let text = '';
    for await (const piece of storedText(file, refuse, true)) {
      if (text.length + piece.length > constants.MAX_STRING_LENGTH)
        throw refuse(`is longer than the limit of ${constants.MAX_STRING_LENGTH} characters`);
      text += piece;
    }
    return text;
  } finally {
    await file.close();
  }
}

export async function loadModel(input: Input): Promise<SavedModel> {
  try {
    const opened = openModel(new Check('predict'), await modelText(input));
    if (opened instanceof Curves) throw new Error('expected a model that predicts for rows; got the curves of survfit');
    return opened;
  } catch (error) {
    if (isSystemError(error)) cannot(`read ${input.label}`)(error);
    throw new Error(`${input.label}: ${messageOf(error)}`);
  }
}

/** @param withRandom Whether the inputs include the columns of a mixed model's random terms. */
export function schemaOf(model: SavedModel, withRandom: boolean): Schema {
  if ('model' in model) return schemaOfPath(new Check('predict'), model.estimates);
  if (model instanceof SeveralModels) return SeveralModels.schemaOf(model);
  const { kind, estimates } = model;
  const inputs = [...estimates.schema.inputs, ...((withRandom && kind.randomEffects?.inputs(estimates)) || [])];
  return { ...estimates.schema, inputs: [...new Map(inputs.map((input) => [input.name, input])).values()] };
}
