#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <mutex>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// Optimal bases for some facets of the image, as warm starts for later LPs. Thread-safe.
class Landmarks {
public:
    static constexpr std::size_t most = 256;

    /// The weight is in the user's units.
    void add(Vector<double> weight, lp::Basis basis) {
        const std::lock_guard lock(mutex_);
        marks_.push_back({std::move(weight), std::move(basis)});
    }

    /// The basis whose weight is nearest in the given units; empty if there is none. Ties are deterministic.
    [[nodiscard]] lp::Basis nearest(const Vector<double>& weight, const Vector<double>& unit) const {
        const std::lock_guard lock(mutex_);
        const Vector<double> wanted = weight.cwiseProduct(unit).normalized();
        const auto rank = [&](const Landmark& mark) {
            return std::pair((mark.weight.cwiseProduct(unit).normalized() - wanted).squaredNorm(),
                             std::vector(mark.weight.begin(), mark.weight.end()));
        };
        return marks_.empty() ? lp::Basis() : std::ranges::min_element(marks_, {}, rank)->basis;
    }

private:
    struct Landmark {
        Vector<double> weight;
        lp::Basis basis;
    };

    mutable std::mutex mutex_;
    std::vector<Landmark> marks_;
};

} // namespace setopt::detail::verification
