// The library's blocked kernels beside Eigen's plain ones. One test file, so that only one worker waits for the compiler.
import { test } from 'vitest';
import { canCompile } from '../support/platform.js';

if (canCompile) {
  await import('./products.js');
  await import('./square.js');
  await import('./qr.js');
  await import('./least-squares.js');
  await import('./spectral.js');
} else {
  test.skip("the kernels beside Eigen's, which need a C++ compiler");
}
