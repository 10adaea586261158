// Loaded by itself, so that the rest of the package is left out of the bundle.
export { Type, tableFromIPC } from '@uwdata/flechette';
