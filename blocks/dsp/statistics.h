// Averages, spreads and least-squares fits with their uncertainties.
#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "blocks/base/measurement.h"

namespace bb {

/// `fraction` 0.5 is the median. Zero for no values.
double quantile(std::vector<double> values, double fraction);
inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }
double mean(std::span<const double> values);
/// The sample standard deviation.
double deviation(std::span<const double> values);

/// What a standard error with this many degrees of freedom is multiplied by for 95 %.
double student_factor(double degrees_of_freedom);

/// Scales soft decisions to log-likelihood ratios, by their own mean and scatter.
void scale_to_llr(std::vector<double>& soft);
/// The factor that does so, from their sizes.
double llr_scale(std::span<const double> sizes);

/// About how many standard errors the uncertainties of a LinearFit to many points are.
inline constexpr double kFitSigmas = 2.5;

/// A weighted linear least-squares fit, whose uncertainties come from its own residuals.
class LinearFit {
 public:
  /// `weight` is in proportion to the inverse of the observation's variance.
  void add(std::initializer_list<double> regressors, double observation, double weight = 1);
  /// False if the observations are too few to fix the parameters and show their own scatter.
  bool solve();

  double value(size_t parameter) const { return solution_[parameter]; }
  Measurement measurement(size_t parameter) const;
  /// Of the sum of the parameters, each times its factor.
  Measurement combination(std::initializer_list<double> factors) const;
  /// In the order added.
  const std::vector<double>& residuals() const { return residuals_; }
  /// Of an observation with weight 1.
  double variance() const { return variance_; }

 private:
  double wander_factor() const;
  Measurement weighted_sum(std::span<const double> factors) const;

  size_t width_ = 0;
  std::vector<double> rows_;
  std::vector<double> observations_;
  std::vector<double> weights_;
  std::vector<double> solution_;
  std::vector<double> inverse_;
  std::vector<double> residuals_;
  double variance_ = 0;
  double expansion_ = 0;
};

}  // namespace bb
