/** The release of Eigen that eigenstat is built on, and the parts of it that are staged. */
export const release = {
  version: '3.4.0',
  url: 'https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz',
  sha256: '8586084f71f9bde545ee7fa6d00288b264a2b7ac3607b974e54d13e7162c1c72',
  // Before adding an unsupported module, read its licence: IterativeSolvers holds LGPL files.
  parts: [
    'Eigen',
    'unsupported/Eigen/CXX11',
    'unsupported/Eigen/SpecialFunctions',
    'unsupported/Eigen/src/SpecialFunctions',
  ],
};
