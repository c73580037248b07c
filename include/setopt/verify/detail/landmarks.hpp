#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <mutex>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// Optimal bases for some facets of the image, from which later LPs start. Any thread may use it.
class Landmarks {
public:
    static constexpr std::size_t most = 256;

    void add(Vector<double> normal, lp::Basis basis) {
        const std::lock_guard lock(mutex_);
        marks_.push_back({std::move(normal), std::move(basis)});
    }

    /// Empty if there is none. Ties go to the same one whatever the order of their arrival.
    [[nodiscard]] lp::Basis nearest(const Vector<double>& normal) const {
        const std::lock_guard lock(mutex_);
        const auto rank = [&](const Mark& mark) { return std::pair((mark.normal - normal).squaredNorm(), std::vector(mark.normal.begin(), mark.normal.end())); };
        return marks_.empty() ? lp::Basis() : std::ranges::min_element(marks_, {}, rank)->basis;
    }

private:
    struct Mark {
        Vector<double> normal;
        lp::Basis basis;
    };

    mutable std::mutex mutex_;
    std::vector<Mark> marks_;
};

} // namespace setopt::detail::verification
