#pragma once

// Vector problems with integer variables. The payoff table tells the status. Then comes the convex hull, or the front,
// whose hull the image then is.

#include <setopt/milp/auto.hpp>
#include <setopt/vector/detail/integer/image.hpp>
#include <setopt/vector/detail/integer/mixed/front.hpp>
#include <setopt/vector/detail/integer/pure_front.hpp>
#include <setopt/vector/detail/integer/refusals.hpp>
#include <setopt/vector/detail/precision/last_resort.hpp>
#include <setopt/vector/detail/with_checkpoint.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// That of the relaxation, and the kinds.
template <Number Scalar>
Identity integer_identity(const VectorProblem<Scalar>& problem, const std::vector<Index>* decisions) {
    const auto [is_in_rationals, relaxed] = identity_of(problem, decisions);
    return {is_in_rationals, checksum(encoded(relaxed, problem.constraints.kinds))};
}

/// A direction of the image that needs the integers to move. Each step along it gives an outcome that no finite front
/// covers.
template <Number Scalar>
std::optional<SparseVector<Scalar>> endless_direction(const IntegerSearch<Scalar>& search) {
    if (!search.recession) {
        return std::nullopt;
    }
    const Polyhedron<Scalar> continuous = search.recession_cone(false).image;
    for (const SparseVector<Scalar>& direction : search.recession->directions) {
        if (!continuous.contains(normalized(search.outcome(direction)))) {
            for (const auto& [j, on] : search.form.open_semis) {
                if (!search.form.program.is_integer[j] && !is_zero(direction.coeff(j))) {
                    refuse("the front has no end along a semi-continuous variable, that of column ", j + 1,
                           "; give it two bounds, or ask only for the supported points");
                }
            }
            return direction;
        }
    }
    return std::nullopt;
}

template <Number Scalar>
class IntegerSolver {
public:
    IntegerSolver(const VectorProblem<Scalar>& problem, Context<Scalar>& context, MilpFactory<Scalar> make_milp)
        : context_(context), search_(problem, context, make_milp), form_(search_.form) {
        result_.image = Polyhedron<Scalar>::empty(problem.P.rows());
        result_.accuracy = 0;
        result_.has_points = context.options.pre_images;
        if (!context.options.supported) {
            result_.front.emplace();
        }
    }

    VectorResult<Scalar> solve() {
        log_sizes();
        if (!is_exact<Scalar> && form_.needs_rationals) {
            throw NumericalError("a big M is too large for doubles");
        }
        try {
            context_.run->phases.begin("payoff table");
            if (search_.find_payoff_table()) {
                solve_feasible();
            }
        } catch (const Stopped&) {
            take_partial_result();
        }
        context_.run->phases.end();
        context_.monitor.log(Topic::phase, "integers: " + count_text(milps(), "MILP") + ", with " +
                                               count_text(search_.crew.leaks, "leak") + " through a tolerance");
        result_.c = search_.slack.c;
        result_.epsilon = search_.slack.epsilon;
        return std::move(result_);
    }

    [[nodiscard]] std::int64_t milps() const { return search_.crew.milps; }

private:
    void solve_feasible() {
        const std::optional<VectorResult<Scalar>>& recession = search_.recession;
        result_.status = recession ? recession->status : Status::solved;
        if (context_.options.supported || result_.status == Status::no_solution) {
            result_.front.reset();
            find_hull();
            take_points(first_indices(std::ssize(search_.findings.points)));
        } else if (const auto direction = endless_direction(search_)) {
            result_.witness = {*direction, search_.outcome(*direction)};
            result_.status = Status::unbounded;
            result_.image = {};
            result_.front.reset();
            return;
        } else {
            form_.is_pure() ? find_pure_front() : find_mixed_front();
        }
        if (recession) {
            result_.directions = recession->directions;
            result_.witness = recession->witness;
            result_.natural_cone = recession->natural_cone;
            result_.points.resize(result_.status == Status::solved ? result_.points.size() : 0);
        }
    }

    void find_hull() {
        context_.run->phases.begin("convex hull");
        IntegerHull<Scalar>(search_).run();
    }

    /// The supported points are cheap, and cut the search region into boxes that are small and many.
    void find_pure_front() {
        if (form_.is_blurred && is_zero(search_.slack.epsilon)) {
            throw NumericalError("an objective's coefficients are too large for doubles to tell its values apart");
        }
        if (is_zero(search_.slack.epsilon)) {
            find_hull();
        }
        context_.run->phases.begin("front");
        context_.monitor.enter(Phase::front, 0);
        pure_.emplace(search_).run();
        take_points(pure_->chosen());
    }

    void find_mixed_front() {
        context_.run->phases.begin("front");
        context_.monitor.enter(Phase::front, 0);
        mixed_.emplace(search_).run();
        context_.run->phases.begin("pieces");
        take_mixed_front(result_, *mixed_, search_);
    }

    void take_partial_result() {
        result_.status = Status::stopped;
        result_.points.clear();
        const std::vector<Index> criteria = first_indices(form_.criterion_count());
        const bool has_ideal = std::ranges::all_of(criteria, [&](Index i) { return search_.ideal(i).has_value(); });
        if (result_.front && form_.is_pure() && has_ideal) {
            const PureFront<Scalar>& front = pure_ ? *pure_ : pure_.emplace(search_);
            result_.gap = front.gap();
            take_points(front.chosen());
        } else if (mixed_ && !mixed_->known.slices.empty()) {
            result_.gap = mixed_->gap();
            take_mixed_front(result_, *mixed_, search_);
        } else if (!search_.findings.points.empty()) {
            result_.gap = result_.front ? std::nullopt : IntegerHull<Scalar>(search_).gap();
            take_points(first_indices(std::ssize(search_.findings.points)));
        }
    }

    /// Gives these findings as the front, if one is asked for, and their hull as the image.
    void take_points(const std::vector<Index>& chosen) {
        const std::vector<Attained<Scalar>> outcomes = attained(search_, chosen);
        if (result_.front) {
            result_.front->clear();
            const auto is_before = [&](Index i, Index k) {
                return is_lexicographically_less(outcomes[i].y, outcomes[k].y);
            };
            for (const Index k : sorted_indices(std::ssize(outcomes), is_before)) {
                result_.front->push_back({{outcomes[k].y}, {outcomes[k].u}, {false}});
            }
        }
        take_hull(result_, outcomes, search_);
        if constexpr (!is_exact<Scalar>) {
            take_accuracy(result_, search_);
        }
    }

    void log_sizes() const {
        const milp::Program<Scalar>& program = form_.program;
        context_.monitor.log(Topic::structure,
                             "integers: " + std::to_string(std::ranges::count(program.is_integer, true)) + " of " +
                                 count_text(program.relaxation.A.cols(), "column") + "; the objectives depend on " +
                                 (form_.is_pure() ? "no other" : "others too"));
    }

    Context<Scalar>& context_;
    IntegerSearch<Scalar> search_;
    const IntegerForm<Scalar>& form_;
    std::optional<PureFront<Scalar>> pure_;
    std::optional<MixedSearch<Scalar>> mixed_;
    VectorResult<Scalar> result_;
};

template <std::same_as<Rational> Exact>
std::vector<Piece<double>> rounded(const std::vector<Piece<Exact>>& front) {
    std::vector<Piece<double>> near;
    near.reserve(front.size());
    for (const Piece<Exact>& piece : front) {
        near.push_back({converted(piece.vertices, ToDouble()), converted(piece.points, ToDouble()), piece.dominated,
                        converted(piece.directions, ToDouble())});
    }
    return near;
}

/// The accuracy of an exact image that is printed in doubles.
template <std::same_as<double> Real>
double rounding_of(const Polyhedron<Real>& image) {
    double accuracy = tolerance::vertex_share;
    for (Index i = 0; image.is_defined() && !image.is_empty() && i < image.ambient_dimension(); ++i) {
        const Vector<Real> values = image.vertices().col(i);
        if (const double extent = values.maxCoeff() - values.minCoeff(); extent > 0) {
            accuracy = std::max(accuracy, tolerance::roundings * machine_epsilon * largest_entry(values) / extent);
        }
    }
    return accuracy;
}

/// If doubles fail, rationals solve the whole problem.
template <Number Scalar>
VectorResult<Scalar> solve_integer_in(const VectorProblem<Scalar>& problem, Context<Scalar>& context,
                                      MilpFactory<Scalar> milps) {
    IntegerSolver<Scalar> solver(problem, context, milps);
    VectorResult<Scalar> result;
    if constexpr (is_exact<Scalar>) {
        result = solver.solve();
    } else if (const std::optional<std::string> cause = failure_of([&] { result = solver.solve(); })) {
        VectorProblem<Rational> meant = as_meant(problem);
        meant.constraints.kinds = problem.constraints.kinds;
        const VectorResult<Rational> exact = in_rationals(context, *cause, [&](Context<Rational>& own) {
            return solve_integer_in(meant, own, &make_milp<milp::Auto<Rational>>);
        });
        result = rounded(exact);
        result.front = exact.front ? std::optional(rounded(*exact.front)) : std::nullopt;
        result.natural_cone = rounded(exact.natural_cone);
        result.accuracy = rounding_of(result.image);
    }
    result.statistics.milps += solver.milps();
    return result;
}

/// A conflict is given only if the relaxation has one.
template <Number Scalar>
std::vector<Restriction> relaxed_conflict(VectorProblem<Scalar> problem, const Context<Scalar>& context) {
    for (Index j = 0; j < problem.P.cols(); ++j) {
        if (const Kind kind = problem.constraints.kind(j);
            kind == Kind::semi_continuous || kind == Kind::semi_integer) {
            problem.constraints.columns[j] = Bounds<Scalar>::free();
        }
    }
    problem.constraints.kinds.clear();
    problem.P.setZero();
    Options options = context.monitor.limits_left();
    options.conflict = true;
    return solve_vector(problem, options, context.backends).conflict;
}

/// Returns `solve()`, with the checkpoint around it, and with its conflict and statistics.
template <Number Scalar, class Solve>
auto run_integer(const VectorProblem<Scalar>& problem, const std::vector<Index>* decisions, Context<Scalar>& context,
                 Solve solve) {
    const Options& options = context.options;
    context.monitor.enter(Phase::image, 0);
    if (!options.checkpoint.empty()) {
        context.run->open_checkpoint(options, integer_identity(problem, decisions));
    }
    auto result = solve();
    context.run->checkpoint.save();
    result.checkpoint_failure = context.run->checkpoint.failure();
    if (result.status == Status::infeasible && options.conflict) {
        result.conflict = relaxed_conflict(problem, context);
    }
    const std::int64_t milps = result.statistics.milps;
    result.statistics = context.run->statistics();
    result.statistics.milps = milps;
    return result;
}

template <Number Scalar>
VectorResult<Scalar> solve_integer(const VectorProblem<Scalar>& problem, const Options& options,
                                   const Backends<Scalar>& backends, MilpFactory<Scalar> make_milp) {
    validate(problem);
    require_pointed_cone(problem);
    if (options.multipliers) {
        require_continuous(problem.constraints, "a list of dual multipliers");
    }
    Context<Scalar> context(options, backends);
    return run_integer(problem, nullptr, context, [&] { return solve_integer_in(problem, context, make_milp); });
}

} // namespace setopt::detail
