// Prints eigen.json: what Eigen's Geometry module gives for some transforms in three dimensions.
#include <Eigen/Geometry>
#include <Eigen/SVD>
#include <iostream>

namespace {

void print(const char* name, const Eigen::MatrixXd& m, const char* end = ",") {
  std::cout << '"' << name << "\":" << m.format(Eigen::IOFormat(17, Eigen::DontAlignCols, ",", ",", "[", "]", "[", "]"))
            << end;
}

void print(const char* name, const Eigen::Quaterniond& q) {
  std::cout << '"' << name << "\":[" << q.w() << ',' << q.x() << ',' << q.y() << ',' << q.z() << "],";
}

void record(const std::string& name, const Eigen::Matrix3d& linear, const char* end = ",") {
  using Eigen::Vector3d;
  const Eigen::Quaterniond p(Eigen::AngleAxisd(0.9, Vector3d(1, 2, 2) / 3));
  Eigen::Affine3d t(linear);
  t.translation().setRandom();
  Eigen::Matrix3d rotation, left, right;
  t.computeRotationScaling(&rotation, &right);
  t.computeScalingRotation(&left, &rotation);
  std::cout << '"' << name << "\":{";
  print("matrix", t.matrix());
  print("rotation", rotation);
  print("left", left);
  print("right", right);
  print("inverse", t.inverse().matrix());
  print("quaternion", Eigen::Quaterniond(rotation));
  print("slerp", Eigen::Quaterniond(rotation).slerp(0.3, p));
  print("between", Eigen::Quaterniond::FromTwoVectors(t.translation(), Vector3d(1, 2, 2)));
  t.rotate(p).prescale(Vector3d(1, 2, 3)).translate(Vector3d(4, 5, 6)).prerotate(p).pretranslate(Vector3d(7, 8, 9));
  print("composed", t.matrix(), "}");
  std::cout << end << '\n';
}

}  // namespace

int main() {
  std::cout.precision(17);
  std::cout << "{\n";
  for (int k = 0; k < 10; ++k) record("random " + std::to_string(k), Eigen::Matrix3d::Random());
  record("mirror in x", Eigen::Vector3d(-1, 1, 1).asDiagonal());
  record("mirror in y", Eigen::Vector3d(2, -2, 2).asDiagonal());
  record("stretched mirror", Eigen::Vector3d(-3, 1, 2).asDiagonal(), "");
  std::cout << "}\n";
}
