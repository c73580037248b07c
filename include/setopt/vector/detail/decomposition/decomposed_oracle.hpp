#pragma once

#include <setopt/vector/detail/decomposition/bracketed_table.hpp>
#include <setopt/vector/detail/decomposition/saved_cuts.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

namespace setopt::detail {

/// Brackets weighted sums by Benders' method. If that fails, and for all that must be exact, it has the whole LPs.
class DecomposedOracle final : public LpOracle<double> {
public:
    DecomposedOracle(const Workspace<double>& given, Split split, const Journal& journal)
        : LpOracle<double>(given, {}), benders(std::make_unique<Benders>(std::move(split), given)) {
        keep_cuts_in(journal, *benders);
    }

    std::unique_ptr<Benders> benders; ///< null once it has failed

    /// Does work that uses `benders`. Returns false if the whole LPs must take over.
    template <class Work>
    bool attempt(Work work) {
        if (benders && !space.context.ladder.try_or_climb(Rung::whole_lps, work)) {
            benders.reset();
        }
        return benders != nullptr;
    }

    /// Returns false if the table must be made anew, from whole LPs.
    bool fill(PayoffTable<double>& payoff) {
        return attempt([&] { BracketedTable(payoff, *benders).fill(); });
    }

    /// Bounds close in on a minimum slowly, so for a tiny step the simplex method is quicker.
    void yield_if_too_fine(const Vector<double>& step) {
        const double share = step.cwiseAbs().cwiseQuotient(space.scale.extents).maxCoeff();
        if (benders && share < tolerance::fine_epsilon &&
            space.context.options.decomposition != Decomposition::always) {
            space.context.monitor.log(Topic::structure, "decomposition: it ends, since the epsilon is too fine");
            benders.reset();
        }
    }

    [[nodiscard]] bool has_all_workers() const override { return benders != nullptr; }

    std::optional<Bracket<double>> bracket(const Vector<double>& w, const double& enough,
                                           const double& width) override {
        Bracket<double> found;
        const auto work = [&] {
            // Far beyond `enough`, a rough point will do for now.
            found.lower = benders->narrow(w, [&](double lower, double upper) {
                return lower >= enough || upper - lower <= std::max(width, (enough - upper) / 32);
            });
            if (found.lower < enough) {
                found.point = benders->mixture.take(normalized(w));
                break_tie(w, enough + 1.5 * width, width, *found.point);
            }
        };
        return attempt(work) ? std::optional(std::move(found)) : std::nullopt;
    }

private:
    /// Where w hardly counts some objective, its point can be needlessly bad in that one. This looks for a better one
    /// whose weighted sum is still below `most`.
    void break_tie(const Vector<double>& w, double most, double width, ImagePoint<double>& point) {
        const ScaledCone<double>& cone = space.form.cone;
        Vector<double> tilt = Vector<double>::Zero(w.size());
        for (const Vector<double>& z : cone.has_interior ? cone.normals : Vectors<double>()) {
            tilt += z / z.cwiseAbs().dot(space.scale.extents) / static_cast<double>(cone.normals.size());
        }
        for (double size = width; size > width / tolerance::far; size /= 8) {
            if (std::ranges::all_of(cone.rays(), [&](const auto& g) { return w.dot(g) >= size * tilt.dot(g); })) {
                return;
            }
            benders->narrow(w + size * tilt, [&](double lower, double upper) { return upper - lower <= size / 8; });
            if (w.dot(benders->mixture.y.head(w.size())) < most) {
                point = benders->mixture.take(normalized(w + size * tilt));
                return;
            }
        }
    }
};

} // namespace setopt::detail
