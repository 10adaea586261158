export { contract } from './contract.js';
export type { Nested } from './nested.js';
export type { ImagePatchOptions } from './patches.js';
export { Tensor } from './tensor.js';
