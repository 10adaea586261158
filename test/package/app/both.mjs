// What `import` and `require` have in common.

import required from './modules.cjs';
import * as imported from './modules.mjs';

const differing = Object.entries(imported).flatMap(([subpath, module]) =>
  Object.keys({ ...module, ...required[subpath] }).filter((name) => module[name] !== required[subpath][name]),
);
required.eigenstat.setThreads(3);
const { threads } = imported.eigenstat.buildInfo();
const binaries = process.report.getReport().sharedObjects.filter((path) => /(?<!probe)\.node$/.test(path));
console.log(JSON.stringify({ differing, threads, binaries: binaries.length }));
