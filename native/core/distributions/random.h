#pragma once

#include "core/runtime/views.h"

// Random numbers. `state` is a Twister's, and each call moves it on.
namespace eigenstat::core::distributions {

enum class Variate { Uniform, Normal, Gamma, Beta, StudentT, Binomial, Poisson };

/// As R's set.seed.
void seedGenerator(Index seed, IndexView state);
/// The parameters are those of the distribution's class, and the caller has checked their ranges. Uniform and normal
/// values are R's own.
void drawVariates(IndexView state, Variate variate, double first, double second, VectorView out);
/// R's sample.int, but counting from 0.
void drawSample(IndexView state, Index count, bool replace, IndexView out);

}  // namespace eigenstat::core::distributions
