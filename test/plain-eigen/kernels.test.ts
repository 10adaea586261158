// The library's blocked kernels beside Eigen's plain ones. One test file, so that only one worker waits for the compiler.
import './products.js';
import './square.js';
import './qr.js';
import './least-squares.js';
import './spectral.js';
