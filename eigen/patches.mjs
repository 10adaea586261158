// Edits made to Eigen's headers while staging. Each lets one long loop be cancelled: it calls EIGENSTAT_CHECKPOINT
// where that is defined (native/core/runtime/eigen_checkpoint.h), and changes nothing for any other user of the headers.

const insertBefore = '#ifdef EIGENSTAT_CHECKPOINT\nEIGENSTAT_CHECKPOINT;\n#endif\n';

/** @type {{ file: string, anchor: string, insertBefore: string }[]} */
export const patches = [
  { file: 'Eigen/src/SVD/JacobiSVD.h', anchor: 'for(Index q = 0; q < p; ++q)' },
  { file: 'Eigen/src/Eigenvalues/HessenbergDecomposition.h', anchor: 'Index remainingSize = n-i-1;' },
  { file: 'Eigen/src/Eigenvalues/RealSchur.h', anchor: 'Index il = findSmallSubdiagEntry(iu,considerAsZero);' },
].map((place) => ({ ...place, insertBefore }));
