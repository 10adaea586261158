exports.eigenstat = require('eigenstat');
exports.addon = require('eigenstat/addon');
exports.genetics = require('eigenstat/genetics');
exports.geometry = require('eigenstat/geometry');
exports.sparse = require('eigenstat/sparse');
exports.stats = require('eigenstat/stats');
exports.tensor = require('eigenstat/tensor');
