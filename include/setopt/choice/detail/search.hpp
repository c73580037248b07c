#pragma once

// The algorithm of `choose`. Limits and points to reach become rows. Then each stage of the question is minimized, and
// only its optima, or what its tolerances allow, are kept. What is better than a kept outcome is kept too. So the last
// optimum is nondominated once every objective has counted in a stage that was kept without loss, and further stages
// see to that. In a set problem `Explorer::choose` then finds a minimizer that reaches it.

#include <setopt/choice/detail/demands.hpp>
#include <setopt/choice/detail/extents.hpp>
#include <setopt/choice/detail/typed_demands.hpp>
#include <setopt/choice/result.hpp>
#include <setopt/set/detail/integer/problems.hpp>

#include <algorithm>
#include <utility>
#include <vector>

namespace setopt::detail::choice {

template <Number Scalar>
class Search {
public:
    /// `set` is null for a vector problem.
    Search(const VectorProblem<Scalar>& problem, const SetProblem<Scalar>* set, const Preference<Scalar>& preference,
           const Options& options, Entries<Scalar> entries)
        : problem_(problem), set_(set), preference_(as_typed(problem, preference)), options_(options),
          question_(problem, preference_), solvers_(options, entries), demands_(set, preference_, question_),
          descent_(problem, solvers_) {
        if (set != nullptr && !problem.constraints.is_continuous()) {
            require_convex_values(*set);
        }
    }

    ChoiceResult<Scalar> run() && {
        result_.c = interior_direction(problem_);
        try {
            demands_.impose(descent_.region);
            result_.status = answer();
            if (result_.status == Status::infeasible) {
                result_.status = answer_nearest();
            }
        } catch (const Interrupted&) {
            // What a set problem cannot reach is certain, even if the nearest is not found in time.
            const bool is_certain = result_.image.is_defined() && result_.image.is_empty() && set_ != nullptr;
            result_.status = is_certain ? Status::infeasible : Status::stopped;
            if (descent_.point && (!demands_.may_move() || is_only_rounding_)) {
                take_point(*descent_.point, false);
            }
        }
        if (!result_.shortfall && result_.outcome.size() > 0 && has_any(preference_.near)) {
            result_.shortfall = shortfall_of(result_.outcome);
        }
        result_.accuracy = std::max(result_.accuracy.value_or(0), descent_.accuracy);
        result_.statistics = solvers_.statistics();
        return std::move(result_);
    }

private:
    Status answer() {
        if (!question_.asks_for_outcome()) {
            return set_ != nullptr ? take_minimizer(preference_.reach, true) : take_reachable();
        }
        is_settled_.assign(question_.normals.cols(), false);
        Status status = has_any(preference_.near) ? approach_wish() : Status::solved;
        for (std::size_t k = 0; status == Status::solved && k < question_.stages.size(); ++k) {
            status = optimize(question_.stages[k]);
        }
        status = status == Status::solved ? break_ties() : status;
        if (status == Status::unbounded || status == Status::no_solution) {
            take_witness(descent_.ray);
        }
        if (status != Status::solved) {
            return status;
        }
        take_point(*descent_.point, true);
        return set_ != nullptr ? find_minimizer() : Status::solved;
    }

    // The stages.

    Status optimize(const Stage<Scalar>& stage) {
        const Terms<Scalar> cost = descent_.region.weighted(stage.w);
        if (!is_zero(stage.absolute) || !is_zero(stage.relative)) {
            const Status status = descent_.minimize(cost);
            if (status == Status::solved) {
                const Scalar optimum = sum_at(cost, *descent_.point).value();
                descent_.keep(cost, std::max<Scalar>(stage.absolute, stage.relative * magnitude(optimum)));
            }
            return status;
        }
        std::vector<bool> settled = is_settled_;
        for (std::size_t i = 0; i < settled.size(); ++i) {
            settled[i] = settled[i] || (question_.has_senses ? counts_in(stage.w, i) : stage.w == sum_of_normals());
        }
        const bool is_last = std::ranges::count(settled, false) == 0;
        const Status status = is_last ? descent_.minimize(cost) : descent_.narrow(cost);
        if (status == Status::solved) {
            is_settled_ = std::move(settled);
        }
        return status;
    }

    /// Their sum is smaller for any outcome that is better.
    [[nodiscard]] Vector<Scalar> sum_of_normals() const { return question_.normals.rowwise().sum(); }

    /// In doubles an objective does not count if the others' terms drown some of its own.
    [[nodiscard]] bool counts_in(const Vector<Scalar>& w, Index i) const {
        Scalar noise = 0;
        for (Index k = 0; k < w.size(); ++k) {
            const Scalar largest = k == i ? Scalar(0) : magnitude(w(k)) * largest_entry(problem_.P.row(k));
            noise = std::max<Scalar>(noise, tolerance::of<Scalar>(tolerance::negligible) * largest);
        }
        for (Index j = 0; j < problem_.P.cols(); ++j) {
            if (!is_zero(problem_.P(i, j)) && magnitude(w(i) * problem_.P(i, j)) <= noise) {
                return false;
            }
        }
        return true;
    }

    /// Minimizes the largest shortfall t.
    Status approach_wish() {
        if (!find_extents()) {
            return Status::infeasible;
        }
        Region<Scalar>& region = descent_.region;
        const Index t = region.add_column(Bounds<Scalar>::free());
        for (Index i = 0; i < result_.extents.size(); ++i) {
            if (const std::optional<Scalar>& wish = preference_.near[i]) {
                Terms<Scalar> terms = region.weighted(question_.normals.col(i));
                terms.push_back({t, -result_.extents(i)});
                region.add_at_most(terms, question_.normals(i, i) * *wish);
            }
        }
        return descent_.narrow({{t, 1}});
    }

    [[nodiscard]] Scalar shortfall_of(const Vector<Scalar>& y) const {
        std::optional<Scalar> worst;
        for (Index i = 0; i < y.size(); ++i) {
            if (const std::optional<Scalar>& wish = preference_.near[i]) {
                Sum<Scalar> miss;
                miss.add(question_.normals(i, i), y(i));
                miss.add(question_.normals(i, i), -*wish);
                const Scalar own = miss.value() / result_.extents(i);
                worst = std::max(worst.value_or(own), own);
            }
        }
        return *worst;
    }

    /// Optimizes the objectives that have not counted yet, in their order; under another cone, the sum of its normals.
    Status break_ties() {
        const Matrix<Scalar>& normals = question_.normals;
        if (!question_.has_senses) {
            return improve(sum_of_normals());
        }
        Status status = Status::solved;
        for (Index i = 0; status == Status::solved && i < normals.cols(); ++i) {
            status = is_settled_[i] ? Status::solved : improve(normals.col(i));
        }
        return status;
    }

    /// A sum may fall for ever at the cost of other objectives. If it still does at no cost, nothing is minimal.
    Status improve(const Vector<Scalar>& w) {
        if (optimize({w}) == Status::solved) {
            return Status::solved;
        }
        for (Index k = 0; k < question_.normals.cols(); ++k) {
            descent_.keep(descent_.region.weighted(question_.normals.col(k)));
        }
        return optimize({w}) == Status::solved ? Status::solved : Status::no_solution;
    }

    /// Returns false if the problem is infeasible.
    bool find_extents() {
        if (result_.extents.size() == 0) {
            result_.extents = extents_of(problem_, question_, solvers_);
        }
        return result_.extents.size() > 0;
    }

    // Demands that cannot be met.

    /// Moves the demands as little as lets them be met. If that is only by the digits that a typed number lacks, the
    /// question gets its answer after all.
    Status answer_nearest() {
        if (!demands_.exist() || !find_extents()) {
            take_conflict();
            return Status::infeasible;
        }
        descent_ = Descent<Scalar>(problem_, solvers_);
        for (const Terms<Scalar>& distance : demands_.impose_movable(descent_.region, result_.extents)) {
            if (descent_.narrow(distance) != Status::solved) {
                throw NumericalError("a set that must have a point appears to be empty");
            }
        }
        is_only_rounding_ = (set_ == nullptr || question_.asks_for_outcome()) &&
                            demands_.is_only_rounding(*descent_.point, result_.extents);
        if (is_only_rounding_) {
            return answer();
        }
        const Scalar shortfall = demands_.shortfall(*descent_.point);
        Matrix<Scalar> nearest = demands_.moved_points(*descent_.point, result_.extents);
        if (has_any(preference_.limits)) {
            is_settled_.assign(question_.normals.cols(), false);
            break_ties();
            append(nearest, descent_.region.outcome(*descent_.point));
        }
        result_.shortfall = shortfall;
        result_.nearest = std::move(nearest);
        return Status::infeasible;
    }

    void take_conflict() {
        if (options_.conflict && (demands_.exist() || has_any(preference_.near))) {
            descent_ = Descent<Scalar>(problem_, solvers_);
            descent_.minimize({});
        }
        result_.conflict = descent_.conflict;
    }

    // The result.

    static void append(Matrix<Scalar>& rows, const Vector<Scalar>& y) {
        rows.conservativeResize(rows.rows() + 1, y.size());
        rows.row(rows.rows() - 1) = y.transpose();
    }

    [[nodiscard]] Vector<Scalar> decision_of(const Vector<Scalar>& u) const {
        Vector<Scalar> x(set_ != nullptr ? std::ssize(set_->decisions()) : problem_.P.cols());
        for (Index k = 0; k < x.size(); ++k) {
            x(k) = u(set_ != nullptr ? set_->decisions()[k] : k);
        }
        return x;
    }

    void take_witness(const Vector<Scalar>& ray) {
        const Vector<Scalar> u = normalized(ray.head(problem_.P.cols()));
        result_.witness = {decision_of(u), descent_.region.outcome(u)};
        result_.ray = u.sparseView();
    }

    void take_point(const Vector<Scalar>& u, bool is_nondominated) {
        result_.outcome = descent_.region.outcome(u);
        result_.minimizers = {{decision_of(u), {}}};
        result_.proven = {is_nondominated && set_ == nullptr};
        if (set_ != nullptr) {
            result_.minimality_gaps = {std::nullopt};
        } else if (options_.values) {
            const Cone<Scalar> cone = ordering_cone(problem_);
            const Scalar sign = problem_.sense == Sense::min ? 1 : -1;
            result_.minimizers.front().value = Polyhedron<Scalar>::from_generators(
                Matrix<Scalar>(result_.outcome.transpose()), Matrix<Scalar>(sign * cone.generators().transpose()),
                Matrix<Scalar>(cone.lines().transpose()));
        }
    }

    /// Of a vector problem: the part of the image that passes the points, and a vertex in its middle.
    Status take_reachable() {
        const VectorResult<Scalar> part = descent_.image();
        result_.image = part.image;
        result_.gap = part.gap;
        result_.accuracy = part.accuracy;
        if (part.witness) {
            take_witness(part.witness->x);
        } else if (!part.points.empty()) {
            take_point(part.points[part.points.size() / 2], part.status == Status::solved);
        }
        return part.status;
    }

    Status find_minimizer() {
        Matrix<Scalar> points = preference_.reach;
        append(points, result_.outcome);
        const Status status = take_minimizer(points, false);
        if (status == Status::infeasible) {
            throw NumericalError("no decision appears to reach the outcome that was found");
        }
        if (status == Status::no_solution) {
            result_.outcome = {};
        }
        return status;
    }

    Status take_minimizer(const Matrix<Scalar>& points, bool with_image) {
        static_cast<SetResult<Scalar>&>(result_) = solvers_.reach(*set_, points);
        if (!with_image) {
            result_.image = {};
            result_.gap.reset();
            result_.epsilon = 0;
        }
        return result_.status;
    }

    const VectorProblem<Scalar>& problem_;
    const SetProblem<Scalar>* set_;
    const Preference<Scalar> preference_;
    const Options& options_;
    const Question<Scalar> question_;
    Solvers<Scalar> solvers_;
    Demands<Scalar> demands_;
    Descent<Scalar> descent_;
    std::vector<bool> is_settled_; ///< for each objective: no better outcome in the region differs in it
    bool is_only_rounding_ = false;
    ChoiceResult<Scalar> result_;
};

} // namespace setopt::detail::choice
