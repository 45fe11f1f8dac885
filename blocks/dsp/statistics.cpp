#include "blocks/dsp/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace bb {
namespace {

/// Gauss-Jordan in place. A normal matrix is positive definite, so it needs no pivoting.
bool invert(std::vector<double>& matrix, size_t size) {
  const std::vector<double> original = matrix;
  for (size_t p = 0; p < size; ++p) {
    const double pivot = matrix[p * size + p];
    if (!(pivot > 1e-12 * original[p * size + p])) return false;
    matrix[p * size + p] = 1;
    for (size_t j = 0; j < size; ++j) matrix[p * size + j] /= pivot;
    for (size_t i = 0; i < size; ++i) {
      if (i == p) continue;
      const double factor = matrix[i * size + p];
      matrix[i * size + p] = 0;
      for (size_t j = 0; j < size; ++j) matrix[i * size + j] -= factor * matrix[p * size + j];
    }
  }
  return true;
}

}  // namespace

double quantile(std::vector<double> values, double fraction) {
  if (values.empty()) return 0;
  const auto chosen = values.begin() + std::lround(fraction * static_cast<double>(values.size() - 1));
  auto low = values.begin();
  auto high = values.end();
  // Noise defeats the processor's guess at each of nth_element's branches, so most of the work goes without
  // any.
  for (int round = 0; round < 24 && high - low > 4; ++round) {
    const double middle = low[(high - low) / 2];
    const double pivot = std::max(std::min(*low, middle), std::min(std::max(*low, middle), high[-1]));
    auto lesser = low;
    for (auto each = low; each != high; ++each) {
      const double value = std::exchange(*each, *lesser);
      *lesser = value;
      lesser += value < pivot ? 1 : 0;
    }
    if (lesser == low) break;
    (chosen < lesser ? high : low) = lesser;
  }
  std::nth_element(low, chosen, high);
  return *chosen;
}

double mean(std::span<const double> values) {
  return values.empty()
             ? 0
             : std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double deviation(std::span<const double> values) {
  const double centre = mean(values);
  double sum = 0;
  for (const double value : values) sum += (value - centre) * (value - centre);
  return values.size() < 2 ? 0 : std::sqrt(sum / static_cast<double>(values.size() - 1));
}

double student_factor(double degrees_of_freedom) {
  // Within 1 % of Student's t from two degrees of freedom up.
  const double n = degrees_of_freedom;
  return n < 2 ? 12.71 : 1.96 + 2.37 / n + 2.82 / (n * n) + 3.6 / (n * n * n);
}

double llr_scale(std::span<const double> sizes) {
  double level = mean(sizes);
  double variance = std::max(std::pow(deviation(sizes), 2), 1e-6 * level * level);
  if (!(variance > 0)) return 0;
  // Noise folds a wrong bit over to the right side, which makes the sizes look greater and steadier than the
  // bits are.
  const double power = level * level + variance;
  for (int pass = 0; pass < 4; ++pass) {
    double sum = 0;
    for (const double size : sizes) sum += size * std::tanh(size * level / variance);
    level = sum / static_cast<double>(sizes.size());
    variance = std::max(variance, power - level * level);
  }
  return 2 * level / variance;
}

void scale_to_llr(std::vector<double>& soft) {
  std::vector<double> sizes(soft.size());
  std::ranges::transform(soft, sizes.begin(), [](double value) { return std::abs(value); });
  const double scale = llr_scale(sizes);
  for (double& value : soft) value *= scale;
}

void LinearFit::add(std::initializer_list<double> regressors, double observation, double weight) {
  width_ = regressors.size();
  rows_.insert(rows_.end(), regressors);
  observations_.push_back(observation);
  weights_.push_back(weight);
}

bool LinearFit::solve() {
  const size_t count = observations_.size();
  if (count <= width_) return false;
  inverse_.assign(width_ * width_, 0);
  std::vector<double> moments(width_);
  for (size_t n = 0; n < count; ++n) {
    const double* row = &rows_[n * width_];
    for (size_t i = 0; i < width_; ++i) {
      moments[i] += weights_[n] * row[i] * observations_[n];
      for (size_t j = 0; j < width_; ++j) inverse_[i * width_ + j] += weights_[n] * row[i] * row[j];
    }
  }
  if (!invert(inverse_, width_)) return false;
  solution_.resize(width_);
  for (size_t i = 0; i < width_; ++i) {
    solution_[i] = std::inner_product(moments.begin(), moments.end(), &inverse_[i * width_], 0.0);
  }
  residuals_.resize(count);
  variance_ = 0;
  for (size_t n = 0; n < count; ++n) {
    residuals_[n] =
        observations_[n] - std::inner_product(solution_.begin(), solution_.end(), &rows_[n * width_], 0.0);
    variance_ += weights_[n] * residuals_[n] * residuals_[n] / static_cast<double>(count - width_);
  }
  // A fifth more than Student's factor allows for noise that is not quite Gaussian or white.
  expansion_ =
      1.2 * student_factor(static_cast<double>(count - width_)) * std::sqrt(variance_ * wander_factor());
  return std::isfinite(expansion_);
}

// Residuals that wander, as an oscillator's phase does, average out more slowly than white noise.
double LinearFit::wander_factor() const {
  constexpr size_t kGroups = 16;
  if (residuals_.size() < 3 * kGroups || variance_ <= 0) return 1;
  std::vector<double> sums(kGroups);
  for (size_t n = 0; n < residuals_.size(); ++n) {
    sums[n * kGroups / residuals_.size()] += std::sqrt(weights_[n]) * residuals_[n];
  }
  const double grouped = std::inner_product(sums.begin(), sums.end(), sums.begin(), 0.0);
  return std::max(1.0, grouped / static_cast<double>(residuals_.size()) / variance_);
}

Measurement LinearFit::weighted_sum(std::span<const double> factors) const {
  double sum = 0;
  double spread = 0;
  for (size_t i = 0; i < factors.size(); ++i) {
    sum += factors[i] * solution_[i];
    for (size_t j = 0; j < factors.size(); ++j) spread += factors[i] * factors[j] * inverse_[i * width_ + j];
  }
  return {sum, expansion_ * std::sqrt(std::max(0.0, spread))};
}

Measurement LinearFit::measurement(size_t parameter) const {
  std::vector<double> factors(parameter + 1);
  factors.back() = 1;
  return weighted_sum(factors);
}

Measurement LinearFit::combination(std::initializer_list<double> factors) const {
  return weighted_sum(factors);
}

}  // namespace bb
