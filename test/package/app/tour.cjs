// Takes every path that loads something late, and describes what came of it. The description must be the same however
// the program was loaded. It requires none of Node's modules, so that any bundler can put it into either kind of module.
const SAMPLES = require('./samples.cjs');

const builtin = process.getBuiltinModule ?? globalThis.hiddenGetBuiltinModule;
const fs = builtin('node:fs');
const { tmpdir } = builtin('node:os');
const { join } = builtin('node:path');
const { inspect } = builtin('node:util');
const { gzipSync } = builtin('node:zlib');

const DATA = {
  height: [161, 168, 179, 165, 170, 177],
  age: [30, 41, 52, 38, 45, 29],
  site: ['a', 'b', 'a', 'b', 'a', 'b'],
};

function thrownBy(call) {
  try {
    return call();
  } catch (error) {
    return error;
  }
}

async function models({ eigenstat: { anova, glm, lm, lmStream, modelFromJSON, prcomp } }) {
  const model = await lm.async('height ~ age + site', DATA);
  return {
    model,
    summary: model.summary(),
    anova: anova(lm('height ~ age', DATA), model),
    plot: model.plot(),
    saved: model.toJSON(),
    restored: modelFromJSON(JSON.stringify(model)).predict(DATA),
    poisson: glm('age ~ site', DATA, { family: 'poisson' }),
    streamed: await lmStream('height ~ age', () => [DATA, Promise.resolve(DATA)]),
    components: prcomp([DATA.height, DATA.age, DATA.age.toReversed()]),
  };
}

async function algebra({ eigenstat: { LLT, Matrix, qrKeep }, sparse, geometry, stats, tensor }) {
  const identity = sparse.SparseMatrix.identity(2);
  const matrices = [
    identity.toDense(),
    geometry.Transform.identity(2).matrix(),
    tensor.Tensor.zeros([2, 2]).toMatrix(),
  ];
  return {
    areMatrices: matrices.map((matrix) => matrix instanceof Matrix),
    cholesky: new LLT(matrices[0]),
    kept: await qrKeep.async(matrices[0]),
    sum: identity.add(identity),
    solution: new sparse.SparseLU(identity).solve([1, 2]),
    quantiles: stats.qt(stats.rng(1).runif(2), 5),
    // Enough numbers that the room in the heap is looked up.
    rows: Matrix.zeros(2 ** 11, 2 ** 11).toArray().length,
  };
}

async function files({ eigenstat: { readCsv }, genetics }, folder) {
  fs.writeFileSync(join(folder, 'table.csv.gz'), gzipSync('x,site\n1,north\n2,east\n'));
  const ids = ['a', 'b', 'c', 'd', 'e', 'f'];
  const counts = [[0], [1], [2], [0], [1], [2]];
  await genetics.writeBed(join(folder, 'study'), counts, {
    samples: { fid: ids, iid: ids },
    variants: { chromosome: ['1'], id: ['rs1'], position: [100], allele1: ['A'], allele2: ['G'] },
  });
  const genotypes = await genetics.openBed(join(folder, 'study'));
  const scan = await genetics.assoc(genotypes, 'height ~ age', DATA);
  const manhattan = genetics.manhattanPlot(genotypes.variants, scan.negLog10P);
  await genotypes.close();
  return { table: await readCsv(join(folder, 'table.csv.gz')), scan, manhattan, genotypes: genotypes.constructor.name };
}

async function tables({ eigenstat: { lm, problems, readTable } }, folder) {
  const read = {};
  for (const [name, bytes] of Object.entries(SAMPLES)) {
    fs.writeFileSync(join(folder, name), bytes, 'base64');
    const table = await readTable(join(folder, name));
    read[name] = { table, problems: problems(table).length };
  }
  const day = DATA.age.map((age) => new Date(Date.UTC(2025, age, 1, age)));
  return { read, trend: lm('height ~ as.Date(day)', { ...DATA, day }, { timeZone: 'Asia/Tokyo' }).coef };
}

async function errors({ eigenstat: { EigenstatError, chol, lm }, addon }, folder) {
  fs.writeFileSync(join(folder, 'package.json'), '{ "name": "unbuilt" }');
  const thrown = [
    thrownBy(() => lm('height ~ agee', DATA)),
    thrownBy(() => chol([[-1]])),
    await chol.async([[-1]]).catch((error) => error),
    thrownBy(() => addon.loadAddon(folder)),
  ];
  return thrown.map((error) => ({
    isOurs: error instanceof EigenstatError && error instanceof Error,
    names: [error.name, error.constructor.name, error.stack.split(':')[0]],
    code: error.code,
    message: error.message.replaceAll(folder, 'FOLDER'),
  }));
}

/** The paths to objects of another realm, which would fail a test's `instanceof` and `toStrictEqual`. */
function foreignIn(value, path, seen = new Set()) {
  if (typeof value !== 'object' || value === null || seen.has(value)) return [];
  seen.add(value);
  if (Object.getPrototypeOf(value) !== null && !(value instanceof Object)) return [path];
  if (ArrayBuffer.isView(value)) return foreignIn(value.buffer, `${path}.buffer`, seen);
  return Object.entries(value).flatMap(([key, member]) => foreignIn(member, `${path}.${key}`, seen));
}

/** @param modules Each of the package's entry points, by its last name. */
exports.tour = async (modules) => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'eigenstat-tour-'));
  try {
    const results = [];
    for (const part of [models, algebra, files, tables, errors]) results.push(await part(modules, folder));
    const exported = Object.values(modules).flatMap((module) => Object.entries(module));
    const renamed = exported
      .filter(([name, value]) => /^[A-Z]/.test(name) && value.name !== name)
      .map(([name]) => name);
    const report = { results, renamed, foreign: foreignIn(results, 'results') };
    return `${inspect(report, { depth: 6, maxStringLength: null, breakLength: 120 })}\n`;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
};
