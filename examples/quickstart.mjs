// Scales real data, finds its dependent column and fits a regression. Run it with `npm start`.
import { buildInfo, fastLmPure, Matrix, qrKeep, scale } from 'eigenstat';
import { girth, height, volume } from './trees.mjs';

const { eigen, variant, threads } = buildInfo();
console.log(`eigenstat on Eigen ${eigen}: the ${variant} build, with ${threads} thread${threads === 1 ? '' : 's'}\n`);

console.log('Girth, height and volume of 31 cherry trees, scaled to mean 0 and standard deviation 1:');
console.log(scale(Matrix.fromColumns([girth, height, volume])));

// The cylinder is made from the other two, so on a log scale it adds nothing.
const cylinder = girth.map((inches, i) => Math.PI * (inches / 24) ** 2 * height[i]);
const names = ['(Intercept)', 'log(girth)', 'log(height)', 'log(cylinder)'];
const columns = [girth.map(() => 1), girth.map(Math.log), height.map(Math.log), cylinder.map(Math.log)];

const kept = Array.from(qrKeep(Matrix.fromColumns(columns), { pivot: 'order' }));
console.log(`\nIndependent columns: ${kept.map((j) => names[j]).join(', ')}`);
console.log(`Dependent on those:  ${names.filter((_, j) => !kept.includes(j)).join(', ')}`);

const fit = await fastLmPure.async(Matrix.fromColumns(kept.map((j) => columns[j])), volume.map(Math.log));
console.log('\nThe regression of log(volume) on the independent ones, fitted off the event loop:');
console.log(`${''.padEnd(12)}${'estimate'.padStart(10)}${'std. error'.padStart(12)}`);
kept.forEach((j, k) => {
  console.log(
    `${names[j].padEnd(12)}${fit.coefficients[k].toFixed(5).padStart(10)}${fit.se[k].toFixed(5).padStart(12)}`,
  );
});
console.log(`Residual standard error ${fit.s.toFixed(5)} on ${fit.dfResidual} degrees of freedom`);
