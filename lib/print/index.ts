export { formatAnova, formatComparison, formatDeviance } from './anova.js';
export { formatGeneralizedModel, formatGeneralizedSummary } from './generalized.js';
export { formatLinearModel, formatLinearSummary } from './linear.js';
export { withPlainJson, withWarnings } from './plain-json.js';
export { formatPrcomp, formatPrcompSummary } from './prcomp.js';
export { printable } from './printable.js';
export * from './reports.js';
