export type { CsvOptions, ReadOptions } from './csv/options.js';
export { readCsv } from './csv/read-csv.js';
export type { Cell } from './data/cells.js';
export { Factor, type FactorOptions, factor } from './data/factor.js';
export { type Problem, problems, type Table } from './data/problems.js';
export type { Column, Data } from './data/table.js';
export { ColPivHouseholderQR } from './decompositions/col-piv-householder-qr.js';
export { CompleteOrthogonalDecomposition } from './decompositions/complete-orthogonal-decomposition.js';
export { HouseholderQR } from './decompositions/householder-qr.js';
export { PartialPivLU } from './decompositions/partial-piv-lu.js';
export { SelfAdjointEigenSolver } from './decompositions/self-adjoint-eigen-solver.js';
export { BDCSVD, JacobiSVD, type SVDOptions } from './decompositions/svd.js';
export { EigenstatError, type ErrorCode } from './errors.js';
export { type FormulaOptions, modelMatrix } from './formula/model-matrix.js';
export { chol } from './linalg/chol.js';
export { type CorrelationOptions, cor, cov } from './linalg/covariance.js';
export { det, logDet } from './linalg/determinant.js';
export { type EigenResult, eigen } from './linalg/eigen.js';
export { type InverseOptions, inverse } from './linalg/inverse.js';
export { crossprod, matmul, type Product, tcrossprod } from './linalg/products.js';
export { type QRResult, qr } from './linalg/qr.js';
export { type QRKeepOptions, qrKeep } from './linalg/qr-keep.js';
export { type ScaledMatrix, type ScaleOptions, scale, scaleInPlace } from './linalg/scale.js';
export { type Apply2, solve } from './linalg/solve.js';
export { svd } from './linalg/svd.js';
export { cbind, rbind } from './matrix/bind.js';
export type { Complex } from './matrix/complex-algebra.js';
export type { SparseMatrixLike } from './matrix/compressed.js';
export type { RankOptions, SymmetricOptions } from './matrix/factors/factoriser.js';
export { type Apply, ComplexMatrix, LDLT, LLT, Matrix, type MatrixLike } from './matrix/matrix.js';
export type { ReductionOptions } from './matrix/reductions.js';
export { linSpaced } from './matrix/reshape.js';
export { all, last, lastN, type Selector, type Sequence, seq, seqN } from './matrix/selectors.js';
export type { Comparison, ComplexOperation, Elementwise, Reduction } from './matrix/signatures.js';
export type { SelfAdjointView, TriangularView } from './matrix/triangle-views.js';
export type { VectorLike } from './matrix/vectors.js';
export type { Vectorwise } from './matrix/vectorwise.js';
export type { Estimates, PredictOptions, Regression } from './models/aliases.js';
export type {
  AnyModel,
  ConfidenceIntervals,
  ConfintOptions,
  Covariance,
  IntervalOptions,
  Intervals,
  Model,
  ModelEstimates,
  ModelOptions,
  ModelSummary,
  PredictionOptions,
  TidyOptions,
  TidyRow,
  WithCovariance,
} from './models/core/model.js';
export {
  anova,
  type ComparisonOptions,
  type LikelihoodComparison,
  type ModelComparison,
} from './models/inference/anova.js';
export type {
  Classifier,
  ClassifierOptions,
  ClassPredictionOptions,
  SavedClassifier,
} from './models/inference/classifier.js';
export { type CoefficientPlotOptions, coefficientPlot } from './models/inference/coefficient-plot.js';
export { type Drop1Options, drop1 } from './models/inference/drop1.js';
export { linearHypothesis } from './models/inference/linear-hypothesis.js';
export { avgSlopes } from './models/inference/margins/avg-slopes.js';
export { emmeans } from './models/inference/margins/emmeans.js';
export type {
  Contrast,
  HeldValue,
  MarginalMean,
  MarginalMeans,
  MeansOptions,
  PairsOptions,
  Slope,
  SlopesOptions,
  TukeyRow,
} from './models/inference/margins/results.js';
export { tukeyHSD } from './models/inference/margins/tukey-hsd.js';
export {
  bgtest,
  bptest,
  type ResidualTest,
  type ResidualTestOptions,
  type SerialTestOptions,
} from './models/inference/residual-tests.js';
export { type Step, type StepOptions, type Stepped, step } from './models/inference/step.js';
export type { TestTable } from './models/inference/table.js';
export type { AnovaOptions } from './models/inference/term-tables.js';
export type { Test } from './models/inference/test.js';
export { type Update, type UpdateOptions, update } from './models/inference/update.js';
export { vif } from './models/inference/vif.js';
export { type CoxOptions, coxph } from './models/kinds/cox/coxph.js';
export type {
  BaselineHazard,
  CoxModel,
  CoxPredictionOptions,
  CoxSummary,
  CoxTest,
  SavedCoxModel,
} from './models/kinds/cox/model.js';
export { type CoxZphOptions, coxZph } from './models/kinds/cox/proportionality.js';
export type {
  CurvesPlotOptions,
  CurvesSummary,
  CurvesSummaryOptions,
  CurveValues,
  SurvivalCurve,
  SurvivalCurves,
} from './models/kinds/curves/model.js';
export { type LogRankGroup, type LogRankTest, type SurvdiffOptions, survdiff } from './models/kinds/curves/survdiff.js';
export { type SurvfitOptions, survfit } from './models/kinds/curves/survfit.js';
export { type FeglmOptions, type FepoisOptions, feglm, feols, fepois } from './models/kinds/fixed/fitters.js';
export type {
  FixedEffectsEstimates,
  FixedEffectsModel,
  FixedEffectsRows,
  FixedGeneralizedModel,
  FixedGeneralizedSummary,
  FixedLinearModel,
  FixedLinearSummary,
  FixedPredictionOptions,
  SavedFixedGeneralizedModel,
  SavedFixedLinearModel,
} from './models/kinds/fixed/model.js';
export { type GlmOptions, glm } from './models/kinds/glm/glm.js';
export { type GlmNbOptions, glmNb } from './models/kinds/glm/glm-nb.js';
export { glmStream } from './models/kinds/glm/glm-stream.js';
export type {
  GeneralizedLinearModel,
  NegativeBinomialModel,
  SavedGeneralizedModel,
  StreamedGeneralizedModel,
} from './models/kinds/glm/model.js';
export type { PathFamily } from './models/kinds/glmnet/estimates.js';
export { cvGlmnet, glmnet } from './models/kinds/glmnet/glmnet.js';
export type { Measure } from './models/kinds/glmnet/measures.js';
export type {
  CrossValidation,
  CvGlmnetOptions,
  GlmnetOptions,
  Path,
  PathFitter,
  PathPredictionOptions,
  SelectedCoefficient,
} from './models/kinds/glmnet/model.js';
export { fastLm, type LmOptions, lm } from './models/kinds/lm/lm.js';
export { lmStream } from './models/kinds/lm/lm-stream.js';
export { type MlmOptions, mlm } from './models/kinds/lm/mlm.js';
export type {
  LinearModel,
  LinearSummary,
  MultivariateModel,
  SavedLinearModel,
  SavedMultivariateModel,
  StreamedModel,
} from './models/kinds/lm/model.js';
export { glmer } from './models/kinds/mixed/glmer.js';
export { lmer } from './models/kinds/mixed/lmer.js';
export type {
  GeneralizedMixedModel,
  GlmerOptions,
  GroupEffects,
  GroupValues,
  LinearMixedModel,
  LmerOptions,
  MixedModel,
  MixedModelEstimates,
  MixedPlotOptions,
  MixedPredictionOptions,
  MixedSummary,
  SatterthwaiteRow,
  SavedGeneralizedMixedModel,
  SavedLinearMixedModel,
  VarianceComponent,
} from './models/kinds/mixed/model.js';
export { multinom } from './models/kinds/multinom/multinom.js';
export type { NonlinearModel, SavedNonlinearModel } from './models/kinds/nls/model.js';
export { type NlsOptions, nls } from './models/kinds/nls/nls.js';
export { type PolrOptions, polr } from './models/kinds/polr/polr.js';
export { fastLmPure, type LeastSquaresFit, type LeastSquaresOptions } from './models/least-squares/fast-lm-pure.js';
export { LeastSquares } from './models/least-squares/least-squares.js';
export type { LmMethod } from './models/least-squares/method.js';
export { modelFromJSON, type SavedModel } from './models/model-from-json.js';
export { type PrcompOptions, prcomp } from './models/prcomp.js';
export type { PrcompSummary, PrincipalComponents } from './models/principal-components.js';
export type { QuasiVariance } from './models/reweighting/families.js';
export type { ControlOptions, FamilyOptions } from './models/reweighting/options.js';
export type { Heavy, Method } from './native/heavy.js';
export { buildInfo, eigenVersion, setThreads } from './native/info.js';
export type { AsyncOptions } from './native/job.js';
export type { InstrumentTest, InstrumentTests } from './print/fixed.js';
export type { AnovaRow, CoefficientRow, DevianceRow } from './print/index.js';
export type { DeletionRow, InflationRow, StepRow } from './print/selection.js';
export type { TableOptions } from './tables/options.js';
export { readTable } from './tables/read-table.js';
