// Edits made to Eigen's headers while staging. Each takes effect only where its macro is defined, and so changes nothing
// for any other user of the headers.

/** Lets one long loop be cancelled (native/core/runtime/eigen_checkpoint.h). */
const checkpoint = '#ifdef EIGENSTAT_CHECKPOINT\nEIGENSTAT_CHECKPOINT;\n#endif\n';

const longLoops = [
  { file: 'Eigen/src/OrderingMethods/Amd.h', anchor: 'for(k = -1; mindeg < n && (k = head[mindeg]) == -1; mindeg++)' },
  { file: 'Eigen/src/OrderingMethods/Eigen_Colamd.h', anchor: 'pivot_col = head [min_score] ;' },
  { file: 'Eigen/src/SparseLU/SparseLU.h', anchor: 'Index panel_size = m_perfv.panel_size;' },
];

/** SparseLU lets its arrays outgrow their indices, and frees one twice where it cannot grow (native/core/sparse). */
const growth = {
  file: 'Eigen/src/SparseLU/SparseLU_Memory.h',
  anchor: '//Allocate or expand the current vector',
  insertBefore: '#ifdef EIGENSTAT_GROW\nEIGENSTAT_GROW(vec, new_len);\n#endif\n',
};

/** @type {{ file: string, anchor: string, insertBefore: string }[]} */
export const patches = [...longLoops.map((place) => ({ ...place, insertBefore: checkpoint })), growth];
