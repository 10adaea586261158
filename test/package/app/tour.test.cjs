// For Jest.
const { readFileSync } = require('node:fs');
const modules = require('./modules.cjs');
const { tour } = require('./tour.cjs');

test('the tour is the same as in Node itself', async () => {
  expect(await tour(modules)).toBe(readFileSync('expected.txt', 'utf8'));
});

test('a second copy of the modules has the same pool', () => {
  modules.eigenstat.setThreads(3);
  jest.resetModules();
  const again = require('eigenstat');
  expect(again).not.toBe(modules.eigenstat);
  expect(again.buildInfo().threads).toBe(3);
});
