import { describe, expect, test } from 'vitest';
import { cleanExit, runScript } from '../support/processes.js';

const IMPORTS = `import { JacobiSVD, Matrix, chol, matmul, setThreads, svd } from 'eigenstat';`;
/** Still running whenever a script below ends it. */
const LONG_JOB = 'JacobiSVD.async(Matrix.random(2000, 2000), options)';

describe('a process ends by itself', () => {
  test.each([
    [
      'after threaded sync work',
      `setThreads(4); const a = Matrix.constant(300, 300, 1); console.log(matmul(a, a).get(0, 0));`,
      '300',
    ],
    [
      'but not before a job that nothing awaits',
      `svd.async(Matrix.identity(300)).then(({ d }) => console.log(d.length));`,
      '300',
    ],
    [
      'after a job that failed',
      `await chol.async([[-1]]).catch(({ code }) => console.log(code));`,
      'ERR_NOT_POSITIVE_DEFINITE',
    ],
    [
      'after running and queued jobs are aborted',
      `setThreads(1);
       const options = { signal: AbortSignal.timeout(50) };
       const jobs = await Promise.allSettled([${LONG_JOB}, ${LONG_JOB}]);
       console.log(jobs.map(({ reason }) => reason.name).join());`,
      'TimeoutError,TimeoutError',
    ],
    [
      'at process.exit in mid-flight',
      `const options = {};
       ${LONG_JOB};
       setTimeout(() => { console.log('leaving'); process.exit(0); }, 50);`,
      'leaving',
    ],
  ])('%s', (_, body, printed) => {
    expect(runScript(`${IMPORTS} ${body}`)).toEqual(cleanExit(printed));
  });
});

describe('workers', () => {
  /** A script whose `start()` gives a worker that runs `body`. */
  const withWorker = (body: string, main: string) => {
    const source = `
      const { parentPort, workerData } = require('node:worker_threads');
      import('eigenstat').then(async ({ JacobiSVD, Matrix, matmul, scaleInPlace, svd }) => { ${body} });`;
    return `
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      const start = (workerData) => new Worker(${JSON.stringify(source)}, { eval: true, execArgv: [], workerData });
      ${main}`;
  };

  test.each([
    ['async work', `const options = { onProgress() {} }; ${LONG_JOB}; ${LONG_JOB}; parentPort.postMessage('busy');`],
    [
      'a stream of short jobs',
      `parentPort.postMessage('busy'); for (;;) await svd.async(Matrix.random(40, 40), { onProgress() {} });`,
    ],
    ['sync work', `parentPort.postMessage('busy'); for (;;) svd(Matrix.random(200, 200));`],
  ])('may be terminated during %s, and the pool still serves the main thread', (_, body) => {
    const main = `
      for (const delay of [0, 20]) {
        const worker = start();
        await once(worker, 'message');
        await new Promise((resolve) => setTimeout(resolve, delay));
        await worker.terminate();
      }
      const { matmul } = await import('eigenstat');
      console.log((await matmul.async([[2]], [[3]])).get(0, 0));`;
    expect(runScript(withWorker(body, main), { EIGENSTAT_THREADS: '2' })).toEqual(cleanExit('6'));
  });

  test('run side by side on shared memory, and end by themselves', () => {
    const body = 'await scaleInPlace.async(Matrix.wrap(workerData, 3, 1));';
    const main = `
      const cells = new Float64Array(new SharedArrayBuffer(48));
      cells.set([1, 2, 3, 30, 20, 10]);
      await Promise.all([cells.subarray(0, 3), cells.subarray(3)].map((part) => once(start(part), 'exit')));
      console.log(cells.join());`;
    expect(runScript(withWorker(body, main))).toEqual(cleanExit('-1,0,1,1,0,-1'));
  });
});
