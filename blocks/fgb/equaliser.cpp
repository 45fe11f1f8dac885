#include "blocks/fgb/equaliser.h"

#include <algorithm>
#include <array>

#include "blocks/dsp/statistics.h"

namespace bb::fgb {
namespace {

constexpr int kSlices = 8;
/// A steep high-pass filter at 200 Hz rings for about this many bits.
constexpr int kSpanBits = 7;
/// Of the carrier, in which the audio is silent.
constexpr int kQuietBits = 3;
constexpr int kLookAheadBits = 3;

/// The audio through one bit's time.
using Row = std::array<double, kSlices>;
/// What a single 1 makes of the audio. The audio is the sum of these, one for each bit.
using Shape = std::array<Row, kSpanBits>;
/// +1 or -1.
using Symbols = std::vector<double>;

double product(const Row& a, const Row& b) {
  double sum = 0;
  for (int i = 0; i < kSlices; ++i) sum += a[i] * b[i];
  return sum;
}

void add_scaled(const Row& row, double factor, Row& sum) {
  for (int i = 0; i < kSlices; ++i) sum[i] += factor * row[i];
}

std::vector<Row> rows_of(const Integrator& audio, const BitClock& clock, int first, int end) {
  std::vector<Row> rows(end - first);
  double before = audio.up_to(clock.time_s(first)).real();
  for (int n = 0; n < kSlices * (end - first); ++n) {
    const double after = audio.up_to(clock.time_s(first + (n + 1.0) / kSlices)).real();
    rows[n / kSlices][n % kSlices] = (after - before) / clock.bit_s;
    before = after;
  }
  return rows;
}

/// Least squares for the shape, given the bits.
class ShapeFit {
 public:
  explicit ShapeFit(std::span<const double> symbols) : symbols_(symbols.begin(), symbols.end()) {
    // Cholesky's factor of the bits' correlations.
    for (int i = 0; i < kSpanBits; ++i) {
      for (int j = 0; j <= i; ++j) {
        double sum = i == j ? 1e-3 : 0;
        for (int n = i; n < std::ssize(symbols); ++n) sum += symbols[n - i] * symbols[n - j];
        for (int k = 0; k < j; ++k) sum -= factor_[i][k] * factor_[j][k];
        factor_[i][j] = i == j ? std::sqrt(sum) : sum / factor_[j][j];
      }
    }
  }

  /// The part of the rows' energy that no shape explains. The last of them go with the bits.
  double misfit(std::span<const Row> rows) const {
    double all = 1e-30;
    double explained = 0;
    for (const Row& row : rows) all += product(row, row);
    for (const Row& row : projected(rows.last(symbols_.size()))) explained += product(row, row);
    return 1 - explained / all;
  }

  Shape shape(std::span<const Row> rows) const {
    Shape shape = projected(rows);
    for (int i = kSpanBits - 1; i >= 0; --i) {
      for (int k = i + 1; k < kSpanBits; ++k) add_scaled(shape[k], -factor_[k][i], shape[i]);
      for (double& value : shape[i]) value /= factor_[i][i];
    }
    return shape;
  }

 private:
  Shape projected(std::span<const Row> rows) const {
    Shape sums{};
    for (int i = 0; i < kSpanBits; ++i) {
      for (int n = i; n < std::ssize(symbols_); ++n) add_scaled(rows[n], symbols_[n - i], sums[i]);
      for (int k = 0; k < i; ++k) add_scaled(sums[k], -factor_[i][k], sums[i]);
      for (double& value : sums[i]) value /= factor_[i][i];
    }
    return sums;
  }

  Symbols symbols_;
  std::array<std::array<double, kSpanBits>, kSpanBits> factor_{};
};

Symbols sync_symbols(bool self_test) {
  const Bits bits = sync_bits(self_test);
  Symbols symbols;
  for (int number = 1; number <= kSyncBits; ++number) symbols.push_back(bits.bit(number) ? 1 : -1);
  return symbols;
}

std::optional<Equalised> find_pattern(const Integrator& audio, double from_s, double to_s) {
  static const std::array fits = {ShapeFit(sync_symbols(false)), ShapeFit(sync_symbols(true))};
  // Noise leaves three quarters unexplained, and a steady tone of 400 Hz more than this.
  double least = 0.22;
  std::optional<Equalised> best;
  const int starts = static_cast<int>((to_s - from_s) * kBitRateHz) + 1;
  for (int error = -10; error <= 10; ++error) {
    // The shape takes up any fraction of a bit by which the start is off.
    const BitClock clock = {from_s, 1 / (kBitRateHz * (1 + 0.005 * error))};
    const std::vector<Row> rows = rows_of(audio, clock, -kQuietBits, starts + kSyncBits);
    for (int start = 0; start < starts; ++start) {
      for (const bool self_test : {false, true}) {
        const double misfit =
            fits[self_test ? 1 : 0].misfit(std::span(rows).subspan(start, kQuietBits + kSyncBits));
        if (misfit >= least) continue;
        least = misfit;
        best = Equalised{{clock.time_s(start), clock.bit_s}, self_test};
      }
    }
  }
  return best;
}

/// Moves the clock to just before the shape's first swing, so that all of its span serves the ringing.
BitClock aligned(const Integrator& audio, BitClock clock, const Symbols& symbols) {
  const Shape shape = ShapeFit(symbols).shape(rows_of(audio, clock, 0, static_cast<int>(symbols.size())));
  double energy = 0;
  for (const Row& row : shape) energy += product(row, row);
  int slice = 0;
  for (double sum = 0; (sum += square(shape[slice / kSlices][slice % kSlices])) < 0.03 * energy;) ++slice;
  clock.start_s = clock.time_s((slice - 1.0) / kSlices);
  return clock;
}

BitClock with_best_rate(const Integrator& audio, BitClock clock, const Symbols& symbols) {
  const ShapeFit fit(symbols);
  const auto count = static_cast<int>(symbols.size());
  const auto misfit = [&](double bit_s) {
    return fit.misfit(rows_of(audio, {clock.start_s, bit_s}, 0, count));
  };
  double least = misfit(clock.bit_s);
  for (const double move_s : {120e-6, 60e-6, 30e-6, 15e-6}) {
    for (const double bit_s : {clock.bit_s - move_s / count, clock.bit_s + move_s / count}) {
      if (const double trial = misfit(bit_s); trial < least)
        std::tie(least, clock.bit_s) = std::pair(trial, bit_s);
    }
  }
  return clock;
}

/// Row `n` less what the bits make of it.
Row residual(std::span<const Row> rows, const Shape& shape, const Symbols& symbols, int n) {
  Row rest = rows[n];
  for (int age = std::max(0, n + 1 - static_cast<int>(symbols.size())); age < std::min(kSpanBits, n + 1);
       ++age)
    add_scaled(shape[age], -symbols[n - age], rest);
  return rest;
}

/// Adds bits up to `end`, each by the best of all ways to go on from it. `noise` is a row's usual misfit, and
/// nothing is sent from bit `last` on.
void decide(std::span<const Row> rows, const Shape& shape, double noise, int end, int last,
            Symbols& symbols) {
  for (auto n = static_cast<int>(symbols.size()); n < end; ++n) {
    double least = 1e300;
    double best = 0;
    symbols.resize(n + kLookAheadBits);
    for (unsigned way = 0; way < 1U << kLookAheadBits; ++way) {
      double cost = 0;
      for (unsigned ahead = 0; ahead < kLookAheadBits; ++ahead) {
        symbols[n + ahead] = n + static_cast<int>(ahead) >= last ? 0 : (way >> ahead & 1U) != 0 ? 1 : -1;
        // The logarithm keeps a roar in later rows from outvoting this one.
        const Row rest = residual(rows, shape, symbols, n + static_cast<int>(ahead));
        for (const double value : rest) cost += std::log1p(square(value) / noise);
      }
      if (cost < least) std::tie(least, best) = std::pair(cost, symbols[n]);
    }
    symbols.resize(n);
    symbols.push_back(best);
  }
}

double usual_misfit(std::span<const Row> rows, const Shape& shape, const Symbols& symbols, int count) {
  double sum = 1e-4 * product(shape[0], shape[0]) * count + 1e-30;
  for (int n = 0; n < count; ++n) {
    const Row rest = residual(rows, shape, symbols, n);
    sum += product(rest, rest);
  }
  return sum / count;
}

/// Whether bits 113 to 144 explain the audio much better than none would. Bits that a steep filter all but
/// cancels can be fitted to silence.
bool has_long_tail(std::span<const Row> rows, const Shape& shape, const Symbols& symbols) {
  const Symbols fewer(symbols.begin(), symbols.begin() + kShortBits);
  int better = 0;
  for (int n = kShortBits; n < kLongBits; ++n) {
    const Row with = residual(rows, shape, symbols, n);
    const Row without = residual(rows, shape, fewer, n);
    better += 2 * product(with, with) < product(without, without) ? 1 : 0;
  }
  return 3 * better > 2 * (kLongBits - kShortBits);
}

/// Weighs each bit against all the audio that it touches, with its neighbours taken out.
void weigh(std::span<const Row> rows, const Shape& shape, const Symbols& symbols, Equalised& result) {
  const double noise = usual_misfit(rows, shape, symbols, kFirstFieldEnd - 2);
  const auto count = static_cast<int>(symbols.size());
  std::vector<Row> rests(count + kSpanBits);
  std::vector<Row> weights(rests.size());
  for (int n = 0; n < std::ssize(rests); ++n) rests[n] = residual(rows, shape, symbols, n);
  for (int slice = 0; slice < kSlices * std::ssize(rests); ++slice) {
    // Half a row about the slice, against twice a whole row's usual misfit.
    double local = 0;
    for (int k = std::max(0, slice - 1); k < std::min<long>(slice + 3, kSlices * std::ssize(rests)); ++k)
      local += square(rests[k / kSlices][k % kSlices]);
    weights[slice / kSlices][slice % kSlices] = local > 2 * noise ? noise / (2 * local) : 1;
  }
  double energy = 0;
  for (const Row& row : shape) energy += product(row, row);
  for (int n = 0; n < count; ++n) {
    double lean = 0;
    double known = 1e-30;
    for (int age = 0; age < kSpanBits; ++age) {
      for (int i = 0; i < kSlices; ++i) {
        lean += weights[n + age][i] * shape[age][i] * rests[n + age][i];
        known += weights[n + age][i] * square(shape[age][i]);
      }
    }
    result.soft.push_back(symbols[n] + lean / known);
    result.trust.push_back(known / energy);
  }
}

}  // namespace

std::optional<Equalised> equalise(const Signal& audio, double from_s, double to_s) {
  const Integrator integrator(audio);
  std::optional<Equalised> result = find_pattern(integrator, from_s, to_s);
  if (!result) return std::nullopt;
  BitClock& clock = result->clock;
  Symbols symbols = sync_symbols(result->self_test);
  clock = aligned(integrator, with_best_rate(integrator, clock, symbols), symbols);

  // The shape and the clock are learnt again as the bits come, but only from those that every message has.
  Shape shape{};
  std::vector<Row> rows;
  double noise = 0;
  for (const int end : {32, 44, 64, kFirstFieldEnd - 2, kFirstFieldEnd}) {
    clock = with_best_rate(integrator, clock, symbols);
    if (end == kFirstFieldEnd) clock = aligned(integrator, clock, symbols);
    rows = rows_of(integrator, clock, 0, kLongBits + kSpanBits);
    shape = ShapeFit(symbols).shape(rows);
    noise = usual_misfit(rows, shape, symbols, static_cast<int>(symbols.size()));
    symbols.resize(kSyncBits);
    decide(rows, shape, noise, end, kLongBits, symbols);
  }
  // Bits that repeat can be fitted to any steady sound, but the shape that they give does not fit the
  // pattern.
  double energy = 0;
  for (const Row& row : std::span(rows).first(kSyncBits)) energy += product(row, row) / kSyncBits;
  if (usual_misfit(rows, shape, symbols, kSyncBits) > 0.25 * energy) return std::nullopt;
  const double recorded = clock.bits_recorded(audio.end_s());
  if (recorded < kFirstFieldEnd) return std::nullopt;
  result->misfit = noise / energy;
  const auto count = static_cast<int>(std::min<double>(recorded, kLongBits));
  decide(rows, shape, noise, count, kLongBits, symbols);
  if (count < kLongBits || !has_long_tail(rows, shape, symbols)) {
    symbols.resize(kFirstFieldEnd);
    decide(rows, shape, noise, std::min(count, kShortBits), kShortBits, symbols);
  }
  weigh(rows, shape, symbols, *result);
  // The row that begins a slice before the shape does.
  clock.start_s = clock.time_s(1.0 / kSlices);
  return result;
}

}  // namespace bb::fgb
