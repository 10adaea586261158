export { printable } from './printable.js';
export * from './reports.js';
