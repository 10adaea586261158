// Preloaded into every process of a trial, so that the package's own loader finds the trial's binaries.
const Module = require('node:module');
const { join } = require('node:path');

const shipped = join(__dirname, '../../prebuilds/');
const load = Module.prototype.require;

/** @param {string} id */
Module.prototype.require = function (id) {
  return load.call(this, id.startsWith(shipped) ? `${process.env.TEST_PREBUILDS}/${id.slice(shipped.length)}` : id);
};

// An emulated Node cannot start another of its kind without the emulator.
if (process.env.TEST_NODE) process.execPath = process.env.TEST_NODE;
