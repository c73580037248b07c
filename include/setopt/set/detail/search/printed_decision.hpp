#pragma once

// Rationals that stand in for doubles find decisions that no double equals. Next to a big M the rounding of one changes
// its value, and can let a rival gain much. So the decision is judged as it will be printed, in rationals, and replaced
// by a better double if there is one near.

#include <setopt/set/detail/domain.hpp>
#include <setopt/set/detail/search/improve.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <std::same_as<Rational> Exact>
class DecisionPrinter {
public:
    /// The printed decision must still reach the points `kept`, and if the exact one is a minimizer, be one too.
    DecisionPrinter(const Decision<Exact>& exact, Vectors<Exact> kept, ValueFunction<Exact>& values,
                    Oracle<Exact>& oracle)
        : exact_(exact), kept_(std::move(kept)), values_(values), oracle_(oracle), space_(oracle.space) {}

    struct Printed {
        Decision<Exact> decision;
        double error = 0;            ///< the share of the extents by which it misses a point, or a rival gains
        Vector<double> doubles = {}; ///< in the user's units
        Vector<Exact> rival = {};
    };

    /// The best one near the exact decision.
    Printed best() {
        constexpr int most_rounds = 4;
        Printed found = judge(nearest_doubles(exact_.x));
        for (int round = 0; round < most_rounds && found.error > tolerance::gain; ++round) {
            const double before = found.error;
            for (const Vector<double>& other : alternatives_to(found)) {
                if (found.error > tolerance::gain) {
                    if (Printed judged = judge(other); judged.error < found.error) {
                        found = std::move(judged);
                    }
                }
            }
            if (found.error == before) {
                break;
            }
        }
        return found;
    }

    /// For these doubles, in the user's units.
    Printed judge(const Vector<double>& doubles) {
        const Vector<Exact> meant = from_user(converted(doubles, [](double entry) { return as_meant(entry); }));
        const Vector<Exact> written = from_user(converted(doubles, [](double entry) { return as_written(entry); }));
        Printed printed = judge_reading(meant);
        printed.doubles = doubles;
        // 0.3333333333333333 stands for 1/3, but an exact solve reads it as written. It serves only if both will do.
        if (written != meant) {
            const Printed other = judge_reading(written);
            const double error = std::max({printed.error, other.error, distance(other.decision, printed.decision)});
            printed.error = error > tolerance::gain ? HUGE_VAL : error;
        }
        return printed;
    }

private:
    [[nodiscard]] Index user_column(Index k) const {
        return space_.form.postsolve.kept_columns[space_.form.decisions[k]];
    }

    [[nodiscard]] Vector<Exact> from_user(Vector<Exact> x) const {
        for (Index k = 0; k < x.size(); ++k) {
            x(k) = space_.form.postsolve.columns.from_user(user_column(k), x(k));
        }
        return x;
    }

    [[nodiscard]] Vector<double> nearest_doubles(const Vector<Exact>& x) const {
        Vector<double> doubles(x.size());
        for (Index k = 0; k < x.size(); ++k) {
            doubles(k) = ToDouble()(space_.form.postsolve.columns.to_user(user_column(k), x(k)));
        }
        return doubles;
    }

    /// The rival, the double that parts each fraction from its decimal, and each entry one step up or down.
    [[nodiscard]] Vectors<double> alternatives_to(const Printed& printed) const {
        Vectors<double> others;
        if (printed.rival.size() > 0) {
            others.push_back(nearest_doubles(printed.rival));
        }
        Vector<double> unambiguous = printed.doubles;
        for (double& entry : unambiguous) {
            while (as_meant(entry) != as_written(entry)) {
                entry = std::nextafter(entry, 0.0);
            }
        }
        if (unambiguous != printed.doubles) {
            others.push_back(unambiguous);
        }
        for (Index k = 0; k < unambiguous.size(); ++k) {
            const auto& [lower, upper] = space_.form.program.columns[space_.form.decisions[k]];
            const Exact& own = printed.decision.x(k);
            for (const double end : {-HUGE_VAL, HUGE_VAL}) {
                if (unambiguous(k) != 0 && own != lower && own != upper) {
                    others.push_back(unambiguous);
                    others.back()(k) = std::nextafter(printed.doubles(k), end);
                }
            }
        }
        return others;
    }

    /// The share by which the value of one passes that of the other, in the larger of the latter's and the image's
    /// extents.
    [[nodiscard]] double gain_of(const Decision<Exact>& one, const Decision<Exact>& other) const {
        const Vector<double> units = Extents(space_.form, other.value->vertices, space_.scale.extents).unit;
        double largest = 0;
        for (const ImagePoint<Exact>& vertex : one.value->vertices) {
            largest = std::max(largest, shortfall(*other.value, vertex.y, {units, units}));
        }
        return largest;
    }

    [[nodiscard]] double distance(const Decision<Exact>& left, const Decision<Exact>& right) const {
        return std::max(gain_of(left, right), gain_of(right, left));
    }

    Vector<Exact> moved_into_domain(const Vector<Exact>& x) {
        const Vector<Exact> sizes = x.cwiseAbs().array() + Exact(1);
        return nearest_in_domain<Exact>(x, sizes, space_, {}, domain_basis_).value();
    }

    /// A decision that rounding has put outside the domain has the value of the nearest one inside. Which is nearest
    /// depends on the units, so what a few times that step can change counts as an error.
    Printed judge_reading(const Vector<Exact>& x) {
        constexpr int steps = 8;
        const Vector<Exact> inside = moved_into_domain(x);
        const bool is_same = inside == exact_.x;
        Printed printed{is_same && exact_.value && exact_.depth == 0 ? exact_
                                                                     : values_.with_lists(values_.at(inside, true))};
        if (inside != x) {
            const Vector<Exact> further = moved_into_domain(inside + (inside - x) * Exact(steps));
            printed.error = distance(values_.with_lists(values_.at(further, false)), printed.decision);
        }
        for (const Vector<Exact>& y : kept_) {
            printed.error = std::max(printed.error, shortfall(*printed.decision.value, y, space_.scale));
        }
        if (!is_same && exact_.gap == 0) {
            Decision<Exact> better = printed.decision;
            better.gap = HUGE_VAL;
            improve<Exact>(better, {}, values_, oracle_);
            printed.error = std::max(printed.error, gain_of(better, printed.decision));
            printed.rival = better.x != inside ? better.x : Vector<Exact>();
        }
        printed.decision.x = x;
        printed.decision.gap = exact_.gap;
        printed.decision.is_needed = exact_.is_needed;
        return printed;
    }

    const Decision<Exact>& exact_;
    Vectors<Exact> kept_;
    ValueFunction<Exact>& values_;
    Oracle<Exact>& oracle_;
    const Workspace<Exact>& space_;
    lp::Basis domain_basis_;
};

/// Where rationals stand in for doubles, replaces a decision by the one that will be printed. Returns the error that
/// this adds to the accuracy.
template <Number Scalar>
double make_printable([[maybe_unused]] Decision<Scalar>& decision, [[maybe_unused]] const Vectors<Scalar>& kept,
                      [[maybe_unused]] ValueFunction<Scalar>& values, [[maybe_unused]] Oracle<Scalar>& oracle) {
    if constexpr (is_exact<Scalar>) {
        if (oracle.space.context.is_rounded) {
            auto printed = DecisionPrinter<Scalar>(decision, kept, values, oracle).best();
            decision = std::move(printed.decision);
            return printed.error;
        }
    }
    return 0;
}

} // namespace setopt::detail
