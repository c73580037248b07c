#pragma once

#include <setopt/lp/detail/algebra/work_vector.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace setopt::detail::simplex {

/// Chooses the variable that enters (primal method) or leaves (dual method), by projected steepest edge: the largest
/// infeasibility per length of the edge, measured in the reference framework. Rationals use lengths of 1.
///
/// The candidates are the nonbasic variables in the primal method and the basic ones in the dual. "Across" names the
/// variables of the other kind.
template <Number Scalar>
class Pricing {
public:
    using Work = WorkVector<Scalar>;

    void invalidate() { valid_ = false; }

    /// Unless the lengths are still valid, resets the reference framework to the candidates, so that all lengths are 1.
    void prepare(const std::vector<int>& candidates, int variables) {
        if (!valid_) {
            lengths_.assign(candidates.size(), 1);
            merits_.resize(candidates.size());
            chunk_merits_.resize(candidates.size() / chunk + 1);
            in_reference_.assign(variables, 0);
            for (const int variable : candidates) {
                in_reference_[variable] = 1;
            }
            valid_ = true;
        }
    }

    /// A function that rates a candidate by its infeasibility. All chunks count as changed.
    auto rater(const Scalar& allowed) {
        std::ranges::fill(chunk_merits_, unknown);
        return plain_rater(allowed);
    }

    /// Rates the candidates at the nonzeros of `line`.
    template <class Infeasibility>
    void rate_along(const Work& line, const Scalar& allowed, Infeasibility infeasibility) {
        if (line.is_dense()) {
            line.for_each([rate = rater(allowed), infeasibility](int k) { rate(k, infeasibility(k)); });
            return;
        }
        line.for_each([rate = plain_rater(allowed), infeasibility, chunks = chunk_merits_.data()](int k) {
            rate(k, infeasibility(k));
            chunks[k / chunk] = unknown;
        });
    }

    void dismiss(int candidate) {
        merits_[candidate] = 0;
        chunk_merits_[candidate / chunk] = unknown;
    }

    /// The best candidate, or -1.
    [[nodiscard]] int best() {
        double largest = 0;
        int start = -1;
        for (int first = 0; first < size_of(merits_); first += chunk) {
            double& merit = chunk_merits_[first / chunk];
            if (merit == unknown) {
                merit = largest_magnitude(&merits_[first], std::min(chunk, size_of(merits_) - first));
            }
            if (merit > largest) {
                largest = merit;
                start = first;
            }
        }
        return start < 0
                   ? -1
                   : static_cast<int>(std::find(merits_.begin() + start, merits_.end(), largest) - merits_.begin());
    }

    /// Copies the reference part of the chosen candidate's `edge` to `projected`, and returns its squared length.
    double project(int variable, const Work& edge, const std::vector<int>& across, Work& projected) const {
        double length = in_reference_[variable];
        projected.clear();
        int* listed = projected.list();
        int count = 0;
        edge.for_each(
            [&count, listed, entries = edge.data(), marks = in_reference_.data(), variables = across.data()](int k) {
                listed[count] = k;
                count += marks[variables[k]] & (is_noise(entries[k]) ? 0 : 1);
            });
        for (int k = 0; k < count; ++k) {
            projected.push(listed[k], edge[listed[k]]);
            length += edge[listed[k]] * edge[listed[k]];
        }
        return length;
    }

    /// Goldfarb and Reid's recurrence. Each edge loses `line[k] / line[chosen]` times the chosen one, whose squared
    /// `length` and `products` with the others are given.
    void update(int chosen, int variable, double length, const Work& line, const Work& products) {
        constexpr double worst_error = 4;
        const double expected = lengths_[chosen];
        valid_ = length <= worst_error * expected + shortest && expected <= worst_error * length + shortest;
        const double inverse = 1 / line[chosen];
        const double own = in_reference_[variable];
        line.for_each([=, lengths = lengths_.data(), entries = line.data(), product = products.data()](int k) {
            const double ratio = entries[k] * inverse;
            const double least = own * ratio * ratio + shortest;
            const double updated = lengths[k] + ratio * (ratio * length - 2 * product[k]);
            lengths[k] = updated > least ? updated : least;
        });
        lengths_[chosen] = std::max(length * inverse * inverse, shortest);
    }

    [[nodiscard]] bool is_valid() const { return valid_; }

private:
    static constexpr double shortest = 1e-6;
    static constexpr int chunk = 128;
    static constexpr double unknown = -1;

    auto plain_rater(const Scalar& allowed) {
        return [merits = merits_.data(), lengths = lengths_.data(), allowed](int k, const Scalar& infeasibility) {
            if constexpr (is_exact<Scalar>) {
                merits[k] = infeasibility > allowed ? std::max(approximate(infeasibility), shortest) : 0;
            } else {
                const double counted = infeasibility > allowed ? infeasibility : 0;
                merits[k] = counted * counted / lengths[k];
            }
        };
    }

    bool valid_ = false;
    Aligned<double> lengths_; ///< squared
    Aligned<double> merits_;
    std::vector<double> chunk_merits_; ///< the largest in each, so that a sparse pivot need not look at all
    std::vector<std::uint8_t> in_reference_;
};

} // namespace setopt::detail::simplex
