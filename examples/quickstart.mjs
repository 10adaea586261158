// Scales real data, finds its dependent column and fits one of R's formulas. Run it with `npm start`.
import { buildInfo, lm, Matrix, modelMatrix, qrKeep, scale } from 'eigenstat';
import { girth, height, volume } from './trees.mjs';

const { eigen, variant, threads } = buildInfo();
console.log(`eigenstat on Eigen ${eigen}: the ${variant} build, with ${threads} thread${threads === 1 ? '' : 's'}\n`);

console.log('Girth, height and volume of 31 cherry trees, scaled to mean 0 and standard deviation 1:');
console.log(scale(Matrix.fromColumns([girth, height, volume])));

// The cylinder is made from the other two, so on a log scale it adds nothing.
const cylinder = girth.map((inches, i) => Math.PI * (inches / 24) ** 2 * height[i]);
const trees = { girth, height, volume, cylinder };
const { matrix, names } = modelMatrix('~ log(girth) + log(height) + log(cylinder)', trees);
const kept = qrKeep(matrix, { pivot: 'order' });
console.log(`\nIndependent columns: ${names.filter((_, j) => kept.includes(j)).join(', ')}`);
console.log(`Dependent on those:  ${names.filter((_, j) => !kept.includes(j)).join(', ')}\n`);

// The async form fits off the event loop.
const model = await lm.async('log(volume) ~ log(girth) + log(height)', trees);
console.log(model.summary());
