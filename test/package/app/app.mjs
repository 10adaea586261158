// Takes the tour, and then has a worker take it.
import { isMainThread, Worker } from 'node:worker_threads';
import * as modules from './modules.mjs';
import { tour } from './tour.cjs';

tour(modules).then((report) => {
  process.stdout.write(report);
  if (isMainThread) new Worker(process.argv[1]);
});
