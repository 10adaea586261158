// Eigen's own algorithms as an addon, for the tests to compare with. It shares no code with native/.
#include <napi.h>

#include <Eigen/Dense>
#include <algorithm>
#include <string>

namespace {

// Every operand is evaluated to this one type, because each further instantiation costs seconds of compiling.
using Eigen::MatrixXd;

/// Matrices cross in both directions as { rows, cols, cells }, column-major.
class Call {
 public:
  explicit Call(const Napi::CallbackInfo& info) : info_(info), results_(Napi::Object::New(info.Env())) {}

  MatrixXd matrix(size_t position) const {
    const auto given = info_[position].As<Napi::Object>();
    const auto cells = given.Get("cells").As<Napi::Float64Array>();
    MatrixXd a(given.Get("rows").ToNumber().Int32Value(), given.Get("cols").ToNumber().Int32Value());
    require(cells.ElementLength() == static_cast<size_t>(a.size()), "expected rows × cols cells");
    std::copy_n(cells.Data(), a.size(), a.data());
    return a;
  }

  /// A matrix that must have `rows` rows: Eigen's own assertions are compiled out.
  MatrixXd matrix(size_t position, Eigen::Index rows) const {
    MatrixXd a = matrix(position);
    require(a.rows() == rows, "the operands do not conform");
    return a;
  }

  double number(size_t position) const { return info_[position].As<Napi::Number>(); }

  void give(const char* name, const MatrixXd& a) {
    auto cells = Napi::Float64Array::New(info_.Env(), a.size());
    std::copy_n(a.data(), a.size(), cells.Data());
    auto result = Napi::Object::New(info_.Env());
    result.Set("rows", static_cast<double>(a.rows()));
    result.Set("cols", static_cast<double>(a.cols()));
    result.Set("cells", cells);
    results_.Set(name, result);
  }

  void giveNumber(const char* name, double value) { results_.Set(name, value); }

  void require(bool condition, const std::string& problem) const {
    if (!condition) throw Napi::Error::New(info_.Env(), "plain Eigen: " + problem);
  }

  Napi::Object results() const { return results_; }

 private:
  const Napi::CallbackInfo& info_;
  Napi::Object results_;
};

void product(Call& call) {
  const MatrixXd a = call.matrix(0);
  call.give("product", a * call.matrix(1, a.cols()));
}

template <int Mode>
void triangularSolve(Call& call) {
  const MatrixXd a = call.matrix(0);
  MatrixXd b = call.matrix(1, a.rows());
  a.triangularView<Mode>().solveInPlace(b);
  call.give("solution", b);
}

void llt(Call& call) {
  const Eigen::LLT<MatrixXd> factors(call.matrix(0));
  call.require(factors.info() == Eigen::Success, "LLT failed");
  call.give("l", factors.matrixL());
  call.give("solution", factors.solve(call.matrix(1, factors.rows())));
}

void ldlt(Call& call) {
  const Eigen::LDLT<MatrixXd> factors(call.matrix(0));
  call.require(factors.info() == Eigen::Success, "LDLT failed");
  call.give("d", factors.vectorD());
  call.give("solution", factors.solve(call.matrix(1, factors.rows())));
}

void lu(Call& call) {
  const Eigen::PartialPivLU<MatrixXd> factors(call.matrix(0));
  call.give("lu", factors.matrixLU());
  call.give("destinations", factors.permutationP().indices().cast<double>());
  call.giveNumber("determinant", factors.determinant());
  call.give("solution", factors.solve(call.matrix(1, factors.rows())));
}

void qr(Call& call) {
  const Eigen::HouseholderQR<MatrixXd> factors(call.matrix(0));
  MatrixXd q = MatrixXd::Identity(factors.rows(), factors.hCoeffs().size());
  q.applyOnTheLeft(factors.householderQ());
  call.give("packed", factors.matrixQR());
  call.give("hCoeffs", factors.hCoeffs());
  call.give("q", q);
  call.give("solution", factors.solve(call.matrix(1, factors.rows())));
}

void pivotedQr(Call& call) {
  Eigen::ColPivHouseholderQR<MatrixXd> factors(call.matrix(0));
  factors.setThreshold(call.number(2));
  call.give("packed", factors.matrixQR());
  call.give("order", factors.colsPermutation().indices().cast<double>());
  call.giveNumber("rank", factors.rank());
  call.give("solution", factors.solve(call.matrix(1, factors.rows())));
}

void completeOrthogonal(Call& call) {
  Eigen::CompleteOrthogonalDecomposition<MatrixXd> factors;
  // Before computing, because the rank decides what is annihilated.
  factors.setThreshold(call.number(2));
  factors.compute(call.matrix(0));
  call.giveNumber("rank", factors.rank());
  call.give("solution", factors.solve(call.matrix(1, factors.rows())));
}

// Not BDCSVD, which gives wrong values for some matrices in Eigen 3.4.0.
void svd(Call& call) {
  const Eigen::JacobiSVD<MatrixXd> factors(call.matrix(0), Eigen::ComputeThinU | Eigen::ComputeThinV);
  call.require(factors.info() == Eigen::Success, "JacobiSVD failed");
  call.give("values", factors.singularValues());
  call.give("u", factors.matrixU());
  call.give("v", factors.matrixV());
}

void symmetricEigen(Call& call) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(call.matrix(0));
  call.require(solver.info() == Eigen::Success, "SelfAdjointEigenSolver failed");
  call.give("values", solver.eigenvalues());
  call.give("vectors", solver.eigenvectors());
}

void generalEigen(Call& call) {
  const Eigen::EigenSolver<MatrixXd> solver(call.matrix(0));
  call.require(solver.info() == Eigen::Success, "EigenSolver failed");
  const Eigen::MatrixXcd vectors = solver.eigenvectors();
  call.give("re", solver.eigenvalues().real());
  call.give("im", solver.eigenvalues().imag());
  call.give("vectorsRe", vectors.real());
  call.give("vectorsIm", vectors.imag());
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  const auto define = [&](const char* name, void (*body)(Call&)) {
    exports.Set(name, Napi::Function::New(env, [body](const Napi::CallbackInfo& info) {
                  Call call(info);
                  body(call);
                  return call.results();
                }));
  };
  define("product", product);
  define("lowerSolve", triangularSolve<Eigen::Lower>);
  define("upperSolve", triangularSolve<Eigen::Upper>);
  define("llt", llt);
  define("ldlt", ldlt);
  define("lu", lu);
  define("qr", qr);
  define("pivotedQr", pivotedQr);
  define("completeOrthogonal", completeOrthogonal);
  define("svd", svd);
  define("symmetricEigen", symmetricEigen);
  define("generalEigen", generalEigen);
  return exports;
}

}  // namespace

NODE_API_MODULE(plain, initialise)
