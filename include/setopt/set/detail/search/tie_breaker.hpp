#pragma once

// A decision that is better than x has no larger phi_w(x) = min {w * y : y in F(x)}, for any w. So among the decisions
// that reach a vertex, one that alone minimizes a sum of a few phi_w is a minimizer, and its value is never needed.
// The LP has one copy of the constraints for the vertex and one for each w, and serves all vertices from a warm start.

#include <setopt/set/detail/search/optimal_face.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// One such LP.
template <Number Scalar>
class WeightedCopies {
public:
    WeightedCopies(const Oracle<Scalar>& parent, Index copies)
        : problem_(parent.form()), form_(stack(problem_, copies)), oracle_(form_, parent.context(), parent.worker()),
          finder_(oracle_) {}

    /// Moves x to an optimum, and returns which decisions are still open there; nothing if there is no sure optimum.
    std::optional<std::vector<Index>> narrow(Vector<Scalar>& x, const ReachedPoint<Scalar>& reached) {
        if (!minimize_at(reached)) {
            return std::nullopt;
        }
        // Large multipliers turn noise into a gain that the LP cannot see. A point that rounding has put just out of
        // reach is therefore moved within it, and x is found to its last digits. Each refinement can end in a basis
        // with far larger multipliers, so they are read after it.
        oracle_.sharpen_face();
        if (gains_by(tolerance::cancellation) && !gains_by(machine_epsilon)) {
            const Scalar step = Scalar(tolerance::roundings * machine_epsilon) * (1 + largest_entry(reached.y));
            if (!minimize_at(reached, step)) {
                return std::nullopt;
            }
            oracle_.sharpen_face(true);
        }
        if (gains_by(machine_epsilon)) {
            return std::nullopt;
        }
        minimum_ = oracle_.minimum();
        x = form_.decision(oracle_.point());
        return finder_.of_last_optimum(x).movable;
    }

    /// After `narrow`: gives the `movable` decisions the values that they have in `model`, if that is as good.
    void imitate(Vector<Scalar>& x, const Vector<Scalar>& model, const std::vector<Index>& movable) {
        OwnLp<Scalar>& lp = oracle_.support_lp();
        const auto is_allowed = [&](Index k) {
            const Bounds<Scalar>& bounds = form_.program.columns[form_.decisions[k]];
            return bounds.lower.value_or(model(k)) <= model(k) && model(k) <= bounds.upper.value_or(model(k));
        };
        if (!std::ranges::all_of(movable, is_allowed)) {
            return;
        }
        for (const Index k : movable) {
            lp.set_column_bounds(form_.decisions[k], Bounds<Scalar>::fixed(model(k)));
        }
        if (oracle_.try_to_minimize(Vector<Scalar>::Ones(1)) &&
            is_near(minimum_, oracle_.minimum(), tolerance::of<Scalar>(tolerance::residue))) {
            x = form_.decision(oracle_.point());
            ++oracle_.context().counts[Shortcut::imitation];
        }
        for (const Index k : movable) {
            lp.set_column_bounds(form_.decisions[k], form_.program.columns[form_.decisions[k]]);
        }
    }

    void forget_lp() { oracle_.forget_lps(); }

private:
    /// Weights spread over the inside of the dual cone; the first ones lean towards its edges.
    static Vector<Scalar> weight(const StandardForm<Scalar>& problem, Index copy) {
        const Index count = std::ssize(problem.normals);
        Vector<Scalar> w = Vector<Scalar>::Zero(problem.objective_count());
        for (Index k = 0; k < count; ++k) {
            const Scalar share = generic_number<Scalar>(copy * count + k) - 1;
            w += (k == copy % count ? Scalar(1) : (copy < count ? (1 + share) / 8 : share)) * problem.normals[k];
        }
        return w;
    }

    static StandardForm<Scalar> stack(const StandardForm<Scalar>& problem, Index count) {
        ProgramBuilder<Scalar> builder(problem);
        builder.add_reach(builder.first(), Vector<Scalar>::Zero(problem.objective_count()));
        StandardForm<Scalar> form;
        if (ProgramBuilder<Scalar>::has_tall_copies(problem)) {
            form.first_lazy_row = std::ssize(builder.rows());
        }
        std::vector<typename ProgramBuilder<Scalar>::Copy> copies;
        while (std::ssize(copies) < count) {
            copies.push_back(builder.add_copy());
        }
        form.program = builder.build();
        form.program.objectives = Matrix<Scalar>::Zero(1, builder.column_count());
        for (Index copy = 0; copy < count; ++copy) {
            const Vector<Scalar> w = weight(problem, copy);
            for (Index j = 0; j < problem.column_count(); ++j) {
                form.program.objectives(0, copies[copy][j]) += weighted_column(problem, w, j);
            }
        }
        form.decisions = problem.decisions;
        form.noise = problem.noise;
        form.measure_width();
        form.resolution_scale = Vector<double>::Constant(1, problem.least_unit());
        return form;
    }

    /// Whether this much noise in a bound can change the last minimum by what counts as a gain.
    bool gains_by(double noise) {
        return !is_exact<Scalar> && approximate(largest_entry(oracle_.duals())) * noise > tolerance::gain;
    }

    bool minimize_at(const ReachedPoint<Scalar>& reached, const Scalar& leeway = 0) {
        aim_at(reached, leeway);
        ++oracle_.context().counts.minimality_lps;
        return oracle_.try_to_minimize(Vector<Scalar>::Ones(1));
    }

    /// Changes only the bounds that differ from the last vertex's.
    void aim_at(const ReachedPoint<Scalar>& reached, const Scalar& leeway) {
        std::vector<Bounds<Scalar>> rows = problem_.program.rows;
        std::vector<Bounds<Scalar>> columns = problem_.program.columns;
        reached.face.tighten(rows, columns);
        for (const Vector<Scalar>& z : problem_.normals) {
            rows.push_back(Bounds<Scalar>::at_most(z.dot(reached.y) + leeway * problem_.give(z)));
        }
        OwnLp<Scalar>& lp = oracle_.support_lp();
        for (Index i = 0; i < std::ssize(rows); ++i) {
            if (rows[i] != form_.program.rows[i]) {
                lp.set_row_bounds(i, form_.program.rows[i] = rows[i]);
            }
        }
        for (Index j = 0; j < std::ssize(columns); ++j) {
            if (columns[j] != form_.program.columns[j]) {
                lp.set_column_bounds(j, form_.program.columns[j] = columns[j]);
            }
        }
    }

    const StandardForm<Scalar>& problem_;
    StandardForm<Scalar> form_;
    Oracle<Scalar> oracle_;
    FaceFinder<Scalar> finder_;
    Scalar minimum_ = 0;
};

/// Tries a few weights, and more where experience shows that this pays.
template <Number Scalar>
class TieBreaker {
public:
    explicit TieBreaker(const Oracle<Scalar>& oracle) : oracle_(oracle) {}

    /// Moves x within the optimal face, and returns where the decisions that are better than the new x can lie.
    ReachedPoint<Scalar> narrow(Vector<Scalar>& x, const ReachedPoint<Scalar>& reached) {
        ReachedPoint<Scalar> narrowed = reached;
        WeightedCopies<Scalar>* last = nullptr;
        // Tall copies are cheap, and very many open decisions need many weights.
        const bool goes_all_out =
            reached.face.movable.size() > very_many && ProgramBuilder<Scalar>::has_tall_copies(oracle_.form());
        const std::size_t end = levels_.size() - (goes_all_out ? 0 : 1);
        for (std::size_t k = goes_all_out ? end - 1 : 0; k < end && is_worth_trying(k, narrowed.face); ++k) {
            Level& level = levels_[k];
            if (!level.lp) {
                level.lp.emplace(oracle_, copies_per_objective.at(k) * oracle_.form().objective_count());
            }
            std::optional<std::vector<Index>> movable = try_level(level, x, reached);
            if (!movable) {
                break;
            }
            narrowed.face.movable = std::move(*movable);
            if (narrowed.face.movable.empty()) {
                ++level.successes;
                break;
            }
            ++level.failures;
            last = &*level.lp;
        }
        // Neighbouring vertices tend to leave the same decisions open, and to be served by the same choice of them.
        if (last != nullptr && model_ && !narrowed.face.movable.empty()) {
            try {
                last->imitate(x, *model_, narrowed.face.movable);
            } catch (const NumericalError&) {
                last->forget_lp();
            }
        }
        return narrowed;
    }

    /// A minimizer that was hard to find.
    void remember(const Vector<Scalar>& x) { model_ = x; }

private:
    static constexpr std::array<Index, 3> copies_per_objective{2, 6, 10};
    static constexpr std::size_t very_many = 40;

    struct Level {
        std::optional<WeightedCopies<Scalar>> lp;
        int successes = 0;
        int failures = 0;
    };

    /// This is only a short cut, so a failure leaves the face as it was.
    static std::optional<std::vector<Index>> try_level(Level& level, Vector<Scalar>& x,
                                                       const ReachedPoint<Scalar>& reached) {
        try {
            Vector<Scalar> moved_x = x;
            std::optional<std::vector<Index>> movable = level.lp->narrow(moved_x, reached);
            x = std::move(moved_x);
            return movable;
        } catch (const NumericalError&) {
            level.lp->forget_lp();
            return std::nullopt;
        }
    }

    /// A larger LP has a cold start to earn back, and is dropped again if it settles too few. But with very many open
    /// decisions cutting planes are slow, and any better start pays.
    [[nodiscard]] bool is_worth_trying(std::size_t k, const OptimalFace<Scalar>& face) const {
        constexpr int trial = 8;
        if (k == 0 || face.movable.size() > very_many) {
            return true;
        }
        const Level& smaller = levels_[k - 1];
        return smaller.successes > 0 && smaller.failures > trial &&
               levels_[k].failures < trial + 3 * levels_[k].successes;
    }

    const Oracle<Scalar>& oracle_;
    std::array<Level, copies_per_objective.size()> levels_;
    std::optional<Vector<Scalar>> model_;
};

} // namespace setopt::detail
