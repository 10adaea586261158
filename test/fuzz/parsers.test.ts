import { modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';
import { fuzz } from './support/campaign.js';
import { rowsFor, useModel } from './support/use-model.js';
import { tryAmounts } from './targets/amounts.js';
import { tryCsv } from './targets/csv.js';
import { tryDates } from './targets/dates.js';
import { tryEquation } from './targets/equation.js';
import { tryFormula } from './targets/formula.js';
import { tryMatrixMarket } from './targets/matrix-market.js';
import { tryModelSyntax } from './targets/model-syntax.js';
import { tryFileSet } from './targets/plink.js';
import { trySampleFile } from './targets/sample-file.js';
import { trySavedModel } from './targets/saved-model.js';
import { trySavedState } from './targets/saved-state.js';
import { STORED, tryStoredModel } from './targets/stored-model.js';
import { tryTableFile } from './targets/table-file.js';

// Each is named as its file, by which scripts/test-fuzz.mjs finds it.
fuzz('amounts', 150, tryAmounts);
fuzz('csv', 60, tryCsv);
fuzz('dates', 150, tryDates);
fuzz('equation', 200, tryEquation);
fuzz('formula', 200, tryFormula);
fuzz('matrix-market', 120, tryMatrixMarket);
fuzz('model-syntax', 150, tryModelSyntax);
fuzz('plink', 60, tryFileSet);
fuzz('sample-file', 30, trySampleFile);
fuzz('saved-model', 100, trySavedModel);
fuzz('saved-state', 200, trySavedState);
fuzz('stored-model', 300, tryStoredModel);
fuzz('table-file', 200, tryTableFile);

test('each stored model, undamaged, can predict the rows that are made for it', () => {
  for (const { name, json } of STORED) {
    const model = modelFromJSON(json);
    expect(useModel(model, rowsFor(json)), name).toBe('predict' in model);
  }
});
