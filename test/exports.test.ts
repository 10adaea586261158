// A name that has been released stays, so adding one is a decision: it has to be made here too.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { modules } from '../scripts/support/entries.mjs';

const EXPORTS = {
  eigenstat: {
    values: `BDCSVD ColPivHouseholderQR CompleteOrthogonalDecomposition ComplexMatrix EigenstatError Factor
      HouseholderQR JacobiSVD LDLT LLT LeastSquares Matrix PartialPivLU SelfAdjointEigenSolver all anova
      buildInfo cbind chol cor cov crossprod det eigen eigenVersion factor fastLm fastLmPure glm glmStream inverse last
      lastN linSpaced lm lmStream logDet matmul modelFromJSON modelMatrix prcomp problems qr qrKeep rbind readCsv
      bgtest bptest drop1 step update vif
      avgSlopes coefficientPlot emmeans linearHypothesis tukeyHSD
      multinom polr
      coxph coxZph
      survdiff survfit
      glmNb mlm nls
      glmer lmer
      cvGlmnet glmnet
      feglm feols fepois
      readTable scale scaleInPlace seq seqN setThreads solve svd tcrossprod`,
    types: `AnovaRow Apply Apply2 AsyncOptions Cell CoefficientRow Column Comparison Complex ComplexOperation
      AnyModel ConfidenceIntervals ConfintOptions ModelEstimates SavedGeneralizedModel SavedLinearModel StreamedGeneralizedModel
      CorrelationOptions CsvOptions Data DevianceRow EigenResult Elementwise ErrorCode FactorOptions
      FormulaOptions GeneralizedLinearModel GlmOptions Heavy IntervalOptions Intervals InverseOptions
      LeastSquaresFit LeastSquaresOptions LinearModel LinearSummary LmMethod LmOptions MatrixLike Model
      ModelComparison ModelOptions PrcompOptions PrcompSummary PredictionOptions PrincipalComponents Problem Product
      QRKeepOptions QRResult RankOptions Reduction ReductionOptions SVDOptions SavedModel ScaleOptions
      ScaledMatrix Selector SelfAdjointView Sequence StreamedModel SymmetricOptions TriangularView VectorLike
      AnovaOptions ComparisonOptions DeletionRow Drop1Options InflationRow ResidualTest ResidualTestOptions
      SerialTestOptions Step StepOptions StepRow Stepped TestTable Update UpdateOptions
      CoefficientPlotOptions Contrast HeldValue MarginalMean MarginalMeans MeansOptions PairsOptions Slope SlopesOptions
      Test TukeyRow
      GeneralizedMixedModel GlmerOptions GroupEffects GroupValues LikelihoodComparison LinearMixedModel LmerOptions MixedModel
      MixedModelEstimates MixedPlotOptions MixedPredictionOptions MixedSummary SatterthwaiteRow SavedGeneralizedMixedModel
      SavedLinearMixedModel VarianceComponent
      ReadOptions Table TableOptions Vectorwise
      ControlOptions FamilyOptions FeglmOptions FepoisOptions FixedEffectsEstimates FixedEffectsRows FixedGeneralizedModel
      FixedEffectsModel Method
      FixedGeneralizedSummary FixedLinearModel FixedLinearSummary FixedPredictionOptions InstrumentTest InstrumentTests
      SavedFixedGeneralizedModel SavedFixedLinearModel
      BaselineHazard CoxModel CoxOptions CoxPredictionOptions CoxSummary CoxTest CoxZphOptions SavedCoxModel
      CurvesPlotOptions CurvesSummary CurvesSummaryOptions CurveValues LogRankGroup LogRankTest SurvdiffOptions
      SurvfitOptions SurvivalCurve SurvivalCurves
      Classifier ClassifierOptions ClassPredictionOptions PolrOptions SavedClassifier
      CrossValidation CvGlmnetOptions GlmnetOptions Measure Path PathFamily PathFitter PathPredictionOptions
      SelectedCoefficient SparseMatrixLike
      Covariance Estimates PredictOptions Regression ModelSummary TidyOptions TidyRow WithCovariance
      GlmNbOptions MlmOptions MultivariateModel NegativeBinomialModel QuasiVariance SavedMultivariateModel
      NlsOptions NonlinearModel SavedNonlinearModel`,
  },
  'eigenstat/addon': {
    values: `buildAddon loadAddon`,
    types: ``,
  },
  'eigenstat/genetics': {
    values: `alleleStats assoc genotypePca grm manhattanPlot openBed qqPlot writeBed`,
    types: `AlleleStats AssocOptions AssocResult GenotypePcaOptions Genotypes Samples ScanOptions Variants`,
  },
  'eigenstat/geometry': {
    values: `Quaternion Rotation2D Transform`,
    types: `Mode Rotation`,
  },
  'eigenstat/sparse': {
    values: `SimplicialLDLT SimplicialLLT SparseLU SparseMatrix SparseQR biCGSTAB conjugateGradient eigs
      leastSquaresConjugateGradient readMatrixMarket svds writeMatrixMarket`,
    types: `EigsOptions EigsResult IterativeOptions IterativeResult IterativeSolver Operator SvdsOptions SvdsResult`,
  },
  'eigenstat/stats': {
    values: `dbeta dbinom dchisq dexp df dgamma dhyper dlnorm dlogis dnbinom dnorm dpois dt dunif dweibull pbeta
      pbinom pchisq pexp pf pgamma phyper plnorm plogis pnbinom pnorm ppois pt ptukey punif pweibull qbeta
      qbinom qchisq qexp qf qgamma qhyper qlnorm qlogis qnbinom qnorm qpois qt qtukey qunif qweibull rng
      binomTest chisqTest corTest describe fisherTest kruskalTest ksTest pAdjust powerPropTest powerTTest propTest
      quantile rank shapiroTest tTest wilcoxTest xtabs`,
    types: `DensityOptions GammaOptions LogNormalOptions LogisticOptions NoncentralOptions NormalOptions RateOptions
      Rng SampleOptions ScaleParameterOptions TailOptions UniformOptions Vectorised
      BinomTestOptions ChisqTestOptions ColumnSummary CountSummary DateSummary NumberSummary Quartiles
      CorTestOptions Counts KsTest KsTestOptions PAdjustOptions PowerDesign PowerPropDesign PowerTDesign
      PropTestOptions QuantileOptions Sample TTestOptions TestOptions TestResult TwoSampleTest Numeric Values
      FormulaRowOptions WilcoxTestOptions CrossTable`,
  },
  'eigenstat/tensor': {
    values: `Tensor contract`,
    types: `ImagePatchOptions Nested`,
  },
};

const words = (text: string) => (text.match(/\w+/g) ?? []).sort();

test('the package has these entry points', () => {
  expect(modules.map(({ specifier }) => specifier).sort()).toEqual(Object.keys(EXPORTS));
});

test.each(modules)('$specifier exports these names and no others', ({ specifier, source }) => {
  const { values, types } = EXPORTS[specifier];
  expect(Object.keys(createRequire(import.meta.url)(specifier)).sort()).toEqual(words(values));

  // Types leave nothing at run time. Any statement but a list of names would leave other words here.
  const names = readFileSync(source, 'utf8').replace(/\/\/.*|\b(export|type)\b|from '[^']+'/g, '');
  expect(names).not.toContain('*');
  expect(words(names)).toEqual(words(`${values} ${types}`));
});

test.each(modules)("$specifier's functions and classes bear the names that they are exported by", ({ specifier }) => {
  const exported = createRequire(import.meta.url)(specifier);
  const names = Object.keys(exported).filter((name) => typeof exported[name] === 'function');
  expect(names.map((name) => exported[name].name)).toEqual(names);
});
