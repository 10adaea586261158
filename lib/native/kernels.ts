import type { ArrayKernels } from './array-kernels.js';
import type { CovarianceKernels } from './covariance-kernels.js';
import type { CoxKernels } from './cox-kernels.js';
import type { CsvKernels } from './csv-kernels.js';
import type { DenseKernels } from './dense-kernels.js';
import type { DesignKernels } from './design-kernels.js';
import type { DistributionKernels } from './distribution-kernels.js';
import type { EffectKernels } from './effect-kernels.js';
import type { ExpressionKernels } from './expression-kernels.js';
import type { GeneralizedMixedKernels } from './generalized-mixed-kernels.js';
import type { GeneticsKernels } from './genetics-kernels.js';
import type { GeometryKernels } from './geometry-kernels.js';
import type { LikelihoodKernels } from './likelihood-kernels.js';
import type { MixedKernels } from './mixed-kernels.js';
import type { ModelKernels } from './model-kernels.js';
import type { MultivariateKernels } from './multivariate-kernels.js';
import type { PenalizedKernels } from './penalized-kernels.js';
import type { SampleKernels } from './sample-kernels.js';
import type { SparseKernels } from './sparse-kernels.js';
import type { SpectralKernels } from './spectral-kernels.js';
import type { StatsKernels } from './stats-kernels.js';
import type { SurvivalKernels } from './survival-kernels.js';
import type { TensorKernels } from './tensor-kernels.js';
import type { TruncatedKernels } from './truncated-kernels.js';

export type { Strided, Triangle } from './strided.js';

/** The kernels that native/binding registers. Each is documented in its header under native/core. */
export interface Kernels
  extends ArrayKernels,
    CovarianceKernels,
    CoxKernels,
    CsvKernels,
    DenseKernels,
    DesignKernels,
    EffectKernels,
    DistributionKernels,
    ExpressionKernels,
    GeneralizedMixedKernels,
    GeneticsKernels,
    GeometryKernels,
    LikelihoodKernels,
    MixedKernels,
    ModelKernels,
    MultivariateKernels,
    PenalizedKernels,
    SampleKernels,
    SparseKernels,
    SpectralKernels,
    StatsKernels,
    SurvivalKernels,
    TensorKernels,
    TruncatedKernels {}

export type KernelName = keyof Kernels;
