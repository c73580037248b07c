#pragma once

#include <setopt/enumeration/detail/cut_roles.hpp>
#include <setopt/enumeration/detail/double_description.hpp>
#include <setopt/enumeration/detail/rows.hpp>

#include <vector>

namespace setopt::detail {

/// The hull of some points and directions, in exact arithmetic. They are rows (y, h), numbered in their order.
class ExactHull {
public:
    ExactHull(Index q, Heartbeat& heartbeat) : cone_(q + 1, {.heartbeat = &heartbeat}) {}

    /// `passed`, if it is alive, is a side (a facet of the hull) that the generator is known to violate.
    void add(Vector<Rational> generator, RayId passed = {}) {
        if (cone_.cut_exactly(std::move(generator), passed)) {
            generator_of_cut_.push_back(count_);
        }
        ++count_;
    }

    /// Its rays are the sides, rounded.
    [[nodiscard]] ShrinkingCone<double>& cone() { return cone_; }
    [[nodiscard]] const ShrinkingCone<double>& cone() const { return cone_; }

    /// As a row [w, t] with a largest entry of magnitude 1.
    [[nodiscard]] Vector<Rational> side(int slot) const {
        return as_halfspace(Vector<Rational>::Map(cone_.exact().ray(slot).data(), cone_.dimension()));
    }

    /// Both sides of each equation, if the hull is flat.
    [[nodiscard]] Vectors<Rational> flat_sides() const {
        Vectors<Rational> sides;
        for (const Vector<Rational>& line : cone_.exact().lines) {
            sides.push_back(as_halfspace(line));
            sides.push_back(-sides.back());
        }
        return sides;
    }

    [[nodiscard]] rows::IndexSet generators_on(int slot) const {
        rows::IndexSet members;
        for (const int cut : cone_.incidence(slot)) {
            members.push_back(generator_of_cut_[cut]);
        }
        return members;
    }

    [[nodiscard]] std::vector<bool> extreme_generators() const {
        std::vector<bool> is_extreme(static_cast<std::size_t>(count_));
        const std::vector<CutRole> roles = cut_roles(cone_);
        for (std::size_t cut = 0; cut < roles.size(); ++cut) {
            is_extreme[generator_of_cut_[cut]] = roles[cut] == CutRole::facet;
        }
        return is_extreme;
    }

private:
    static Vector<Rational> as_halfspace(Vector<Rational> ray) {
        ray(ray.size() - 1) = -ray(ray.size() - 1);
        return normalized(ray);
    }

    DoubleDescription<double, Rational> cone_;
    std::vector<Index> generator_of_cut_;
    Index count_ = 0;
};

} // namespace setopt::detail
