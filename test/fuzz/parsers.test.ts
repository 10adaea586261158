import { fuzz } from './support/campaign.js';
import { tryCsv } from './targets/csv.js';
import { tryFormula } from './targets/formula.js';
import { tryMatrixMarket } from './targets/matrix-market.js';
import { tryFileSet } from './targets/plink.js';
import { trySampleFile } from './targets/sample-file.js';
import { trySavedModel } from './targets/saved-model.js';
import { trySavedState } from './targets/saved-state.js';

// Each is named as its file, by which scripts/test-fuzz.mjs finds it.
fuzz('csv', 60, tryCsv);
fuzz('formula', 200, tryFormula);
fuzz('matrix-market', 120, tryMatrixMarket);
fuzz('plink', 60, tryFileSet);
fuzz('sample-file', 30, trySampleFile);
fuzz('saved-model', 100, trySavedModel);
fuzz('saved-state', 200, trySavedState);
