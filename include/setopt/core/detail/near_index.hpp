#pragma once

#include <setopt/core/detail/vectors.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>

namespace setopt::detail {

/// Numbers vectors from 0, and finds one again from a copy that is off by a `share` of each entry. Such vectors have
/// nearly equal keys, so no search compares all of them.
template <Number Scalar>
class NearIndex {
public:
    /// The share of an entry is at least that of `floor`.
    explicit NearIndex(Scalar share, double floor = 1) : share_(std::move(share)), floor_(floor) {}

    [[nodiscard]] std::optional<std::size_t> find(const Vector<Scalar>& vector) const {
        const auto [key, width] = key_of(vector);
        const auto last = by_key_.upper_bound(key + width);
        const auto found = std::find_if(by_key_.lower_bound(key - width), last,
                                        [&](const auto& known) { return are_twins(vectors_[known.second], vector); });
        return found == last ? std::nullopt : std::optional(found->second);
    }

    /// The number of the vector's twin, or else its own, and whether it is new.
    std::pair<std::size_t, bool> insert(const Vector<Scalar>& vector) {
        if (const std::optional<std::size_t> twin = find(vector)) {
            return {*twin, false};
        }
        by_key_.emplace(key_of(vector).first, vectors_.size());
        vectors_.push_back(vector);
        return {vectors_.size() - 1, true};
    }

    [[nodiscard]] const Vector<Scalar>& operator[](std::size_t number) const { return vectors_[number]; }

private:
    [[nodiscard]] bool are_twins(const Vector<Scalar>& known, const Vector<Scalar>& vector) const {
        if constexpr (is_exact<Scalar>) {
            return known == vector;
        } else {
            return std::equal(known.data(), known.data() + known.size(), vector.data(), [&](double one, double other) {
                return std::abs(one - other) <= share_ * (floor_ + std::abs(one));
            });
        }
    }

    /// The key, and how far that of a twin can be from it.
    [[nodiscard]] std::pair<double, double> key_of(const Vector<Scalar>& vector) const {
        double key = 0;
        double size = 0;
        for (Index k = 0; k < vector.size(); ++k) {
            const double entry = tame(vector(k));
            key += generic_number<double>(k) * entry;
            size += 1 + std::abs(entry);
        }
        return {key, 4 * approximate(share_) * size};
    }

    Scalar share_;
    double floor_;
    Vectors<Scalar> vectors_;
    std::multimap<double, std::size_t> by_key_;
};

} // namespace setopt::detail
