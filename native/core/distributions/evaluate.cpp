#include "core/distributions/evaluate.h"

#include "core/distributions/beta.h"
#include "core/distributions/discrete.h"
#include "core/distributions/elementary.h"
#include "core/distributions/noncentral.h"
#include "core/distributions/studentised_range.h"

namespace eigenstat::core::distributions {
namespace {

template <class Distribution, class = void>
constexpr bool kHasDensity = false;
template <class Distribution>
constexpr bool kHasDensity<Distribution, std::void_t<decltype(&Distribution::density)>> = true;

template <class Distribution, class = void>
constexpr bool kHasQuantile = false;
template <class Distribution>
constexpr bool kHasQuantile<Distribution, std::void_t<decltype(&Distribution::quantile)>> = true;

bool isOutOfRange(const Request& request, double x) {
  return request.function == Function::Quantile && (request.log ? x > 0 : x < 0 || x > 1);
}

template <class Distribution>
double evaluate(const Distribution& distribution, const Request& request, double x) {
  if (std::isnan(x)) return kNaN;
  if (request.function == Function::Probability) {
    const Tail tail = distribution.tail(x);
    return request.log ? tail.log(request.lowerTail) : tail.value(request.lowerTail);
  }
  if constexpr (kHasDensity<Distribution>) {
    if (request.function == Function::Density) {
      const Scaled density = distribution.density(x);
      return request.log ? density.log() + 0.0 : density.value();
    }
  }
  if constexpr (kHasQuantile<Distribution>) {
    if (request.function == Function::Quantile) return distribution.quantile({x, request.lowerTail, request.log});
  }
  return kNaN;
}

void evaluatePiece(const Request& request, ConstVectorView x, VectorView out) {
  const auto with = [&](const auto& distribution) {
    for (Index i = 0; i < x.size; ++i) out[i] = evaluate(distribution, request, x[i]);
  };
  const double a = request.first, b = request.second, c = request.third;
  if (std::isnan(a) || std::isnan(b) || std::isnan(c)) return std::fill(out.begin(), out.end(), kNaN);
  switch (request.family) {
    case Family::Normal:
      return with(Normal{a, b});
    case Family::LogNormal:
      return with(LogNormal{{a, b}});
    case Family::StudentT:
      return with(StudentT(a));
    case Family::Gamma:
      return with(Gamma(a, b));
    case Family::FisherF:
      return with(FisherF(a, b));
    case Family::Beta:
      return with(Beta(a, b));
    case Family::Exponential:
      return with(Exponential{a});
    case Family::Weibull:
      return with(Weibull{a, b});
    case Family::Logistic:
      return with(Logistic{a, b});
    case Family::Uniform:
      return with(Uniform{a, b});
    case Family::Binomial:
      return with(Binomial(a, b));
    case Family::Poisson:
      return with(Poisson{a});
    case Family::NegativeBinomial:
      return with(NegativeBinomial(a, b));
    case Family::Hypergeometric:
      return with(Hypergeometric{a, b, c});
    case Family::NoncentralT:
      return with(NoncentralT(a, b));
    case Family::NoncentralChiSquare:
      return with(NoncentralChiSquare(a, b));
    case Family::StudentisedRange:
      return with(StudentisedRange(a, b));
  }
}

}  // namespace

double evaluateOne(Request request, double x) {
  double result = kNaN;
  if (!isOutOfRange(request, x)) evaluatePiece(request, {&x, 1}, {&result, 1});
  return result;
}

Index evaluateMany(Request request, ConstVectorView x, VectorView out, const Context& context) {
  expectSize(out, x.size);
  if (request.function == Function::Quantile) {
    for (Index i = 0; i < x.size; ++i) {
      if (isOutOfRange(request, x[i])) return i;
    }
  }
  const bool isSlow = request.family >= Family::Hypergeometric;
  const double work = static_cast<double>(x.size) * (isSlow ? 2000 : 200);
  // Each piece sets up its own distribution. No value depends on where the pieces end.
  const Index piece = std::clamp<Index>(x.size / 32, isSlow ? 512 : 2048, 32768);
  context.sizedFor(work).parallelRanges(x.size, piece, [&](Index first, Index size) {
    evaluatePiece(request, x.segment(first, size), out.segment(first, size));
  });
  return -1;
}

}  // namespace eigenstat::core::distributions
