export * from '../core/wald.js';
