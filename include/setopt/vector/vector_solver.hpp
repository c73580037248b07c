#pragma once

#include <setopt/core/quantifiers.hpp>
#include <setopt/vector/calibration.hpp>
#include <setopt/vector/find_image.hpp>
#include <setopt/vector/last_resort.hpp>
#include <setopt/vector/user_units.hpp>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A feasible direction whose outcome is `direction` or better. The oracle is that of a recession form.
template <Number Scalar>
Vector<Scalar> pre_image(Oracle<Scalar>& recession, const Vector<Scalar>& direction) {
    if (recession.distance(normalized(direction)) > tolerance::of<Scalar>(tolerance::reach)) {
        throw NumericalError("a direction of the image has no pre-image");
    }
    return recession.point();
}

/// The result before anything is known: infeasible.
template <class AnyResult, Number Scalar>
AnyResult blank_result(const VectorProblem<Scalar>& problem, const Options& options) {
    AnyResult result;
    result.image = Polyhedron<Scalar>::empty(problem.P.rows());
    result.c = interior_direction(problem);
    result.epsilon = from_decimal<Scalar>(options.epsilon);
    result.accuracy = 0;
    return result;
}

/// The image of a problem, fit to be printed.
template <Number Scalar>
Image<Scalar> printable(Image<Scalar> image, [[maybe_unused]] const StandardForm<Scalar>& form,
                        [[maybe_unused]] const Context<Scalar>& context) {
    if constexpr (is_exact<Scalar>) {
        if (context.is_rounded) {
            prepare_rounding(image, form, {});
        }
    }
    return image;
}

/// Whether tolerances have decided something about a wide problem that rationals can check at little cost.
template <Number Scalar>
bool is_worth_checking([[maybe_unused]] const StandardForm<Scalar>& form, [[maybe_unused]] Context<Scalar>& context) {
    if constexpr (is_exact<Scalar>) {
        return false;
    } else {
        return is_slight(context) && is_wide(form);
    }
}

/// Turns an image into the solution of a vector problem.
template <Number Scalar>
class VectorSolver {
public:
    VectorSolver(const VectorProblem<Scalar>& problem, Context<Scalar>& context)
        : problem_(problem), context_(context), prepared_(problem, {}, context),
          units_(prepared_.form, context.is_rounded),
          result_(blank_result<VectorResult<Scalar>>(problem, context.options)) {}

    Attempt<VectorResult<Scalar>> solve() && {
        result_.status = prepared_.is_infeasible() ? Status::infeasible : Status::stopped;
        if (!prepared_.first.points.empty()) {
            take_image();
        }
        // The accuracy says nothing of directions, nor of a status.
        const bool is_covered = result_.status == Status::solved && prepared_.first.rays.empty();
        return {std::move(result_), image_.accuracy, !is_covered && is_worth_checking(prepared_.form, context_)};
    }

private:
    void take_image() {
        image_ = printable(find_image(*prepared_.oracle, prepared_.first), prepared_.form, context_);
        prepared_.oracle.reset();
        result_.accuracy = image_.accuracy.stated();

        sorted_ = units_.polyhedron(image_);
        result_.image = sorted_.polyhedron;
        result_.gap = image_.stopped ? image_.gap : result_.epsilon;
        take_points();
        try {
            if (!image_.stopped) {
                complete();
                result_.gap.reset();
            }
        } catch (const Stopped&) {
            result_.status = Status::stopped;
            result_.directions.clear();
            result_.multipliers.clear();
        }
    }

    void take_points() {
        result_.points.resize(image_.vertices.size());
        for (std::size_t k = 0; k < result_.points.size(); ++k) {
            result_.points[k] = units_.point(std::exchange(image_.vertices[sorted_.vertices[k]].u, {}));
        }
    }

    void complete() {
        if (context_.options.incidence) {
            take_incidence();
        }
        if (context_.options.multipliers) {
            take_multipliers();
        }
        result_.status = Status::solved;
        if (!prepared_.first.rays.empty()) {
            take_directions();
        }
    }

    void take_directions() {
        const StandardForm<Scalar> form = recession_form(prepared_.form);
        Oracle<Scalar> recession(form, context_);
        // If the image holds a line along a generator of the cone, each of its points can be improved.
        for (const Vector<Scalar>& generator : form.generators) {
            const auto holds_line = [&](const Facet<Scalar>& facet) { return is_parallel(facet, generator); };
            if (!image_.lines.empty() && all_of(image_.facets, holds_line)) {
                result_.witness = units_.direction(pre_image(recession, scaled(generator, -1)), false);
                result_.status = Status::no_solution;
                result_.points.clear();
                return;
            }
        }
        const auto take = [&](const Vector<Scalar>& direction) {
            result_.directions.push_back(to_sparse(units_.direction(pre_image(recession, direction), false).x));
        };
        for (const Index k : sorted_.directions) {
            if (!form.cone_contains(image_.directions[k])) {
                take(image_.directions[k]);
            }
        }
        for (const Index k : sorted_.lines) {
            take(image_.lines[k]);
            take(scaled(image_.lines[k], -1));
        }
    }

    void take_incidence() {
        const Index vertex_count = std::ssize(image_.vertices);
        List<Index> place(image_.vertices.size());
        for (Index k = 0; k < vertex_count; ++k) {
            place[sorted_.vertices[k]] = k;
        }
        for (const Index f : sorted_.facets) {
            std::vector<Index>& members = result_.incidence.emplace_back();
            for (const int vertex : image_.facets[f].vertices) {
                members.push_back(place[vertex]);
            }
            std::sort(members.begin(), members.end());
            for (Index k = 0; k < std::ssize(sorted_.directions); ++k) {
                if (is_parallel(image_.facets[f], image_.directions[sorted_.directions[k]])) {
                    members.push_back(vertex_count + k);
                }
            }
        }
    }

    /// One more LP a facet, on a form that has kept all its rows, and in the order found, which keeps bases close.
    void take_multipliers() {
        Prepared<Scalar> whole(problem_, {.keep_rows = true}, context_);
        const StandardForm<Scalar>& form = whole.form;
        result_.multipliers.resize(sorted_.facets.size());
        List<Index> place(sorted_.facets.size());
        for (Index k = 0; k < std::ssize(place); ++k) {
            place[sorted_.facets[k]] = k;
        }
        for (const Index k : place) {
            Vector<Scalar> w(form.objective_count());
            for (Index i = 0; i < w.size(); ++i) {
                w(i) = result_.image.facets()(k, i) * form.outcome_units.scale(i);
            }
            whole.oracle->support(w);
            const Vector<Scalar> duals = whole.oracle->duals();
            const Scalar residue = tolerance::of<Scalar>(tolerance::optimality) * largest_entry(w);
            result_.multipliers[k].resize(problem_.constraints.B.rows());
            for (Index i = 0; i < duals.size(); ++i) {
                if (magnitude(duals(i)) > residue) {
                    result_.multipliers[k].insertBack(form.user_rows[i]) = duals(i) * form.row_scale(i);
                }
            }
        }
    }

    const VectorProblem<Scalar>& problem_;
    Context<Scalar>& context_;
    Prepared<Scalar> prepared_;
    UserUnits<Scalar> units_;
    VectorResult<Scalar> result_;
    Image<Scalar> image_;
    typename UserUnits<Scalar>::Sorted sorted_;
};

template <std::same_as<Rational> Exact>
VectorResult<Exact> solve_vector_in(const VectorProblem<Exact>& problem, Context<Exact>& context) {
    return VectorSolver<Exact>(problem, context).solve().result;
}

template <Number Scalar>
VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>& problem, const Options& options,
                                  const Backends<Scalar>& backends) {
    validate(problem);
    Context<Scalar> context(options, backends);
    context.monitor.enter(Phase::image, 0);
    VectorResult<Scalar> result;

    if constexpr (is_exact<Scalar>) {
        result = solve_vector_in(problem, context);
    } else {
        result = with_last_resort(
            problem, context, [&] { return VectorSolver<Scalar>(problem, context).solve(); },
            [&](Context<Rational>& exact) { return solve_vector_in(as_meant(problem), exact); });
    }

    result.statistics = context.statistics();
    return result;
}

/// A projection, as the image of a result.
template <Number Scalar>
Attempt<VectorResult<Scalar>> project_in(const VectorProblem<Scalar>& problem, Context<Scalar>& context) {
    Prepared<Scalar> prepared(problem, {.ordered = false}, context);
    Attempt<VectorResult<Scalar>> attempt{blank_result<VectorResult<Scalar>>(problem, context.options)};
    if (!prepared.is_infeasible()) {
        const Image<Scalar> image =
            prepared.first.stopped ? Image<Scalar>() : find_image(*prepared.oracle, prepared.first);
        if (prepared.first.stopped || image.stopped) {
            throw Interrupted();
        }
        attempt.result.status = Status::solved;
        attempt.result.image = UserUnits<Scalar>(prepared.form, context.is_rounded)
                                   .polyhedron(printable(image, prepared.form, context))
                                   .polyhedron;
        attempt.accuracy = image.accuracy;
    }
    attempt.is_doubtful = is_worth_checking(prepared.form, context);
    return attempt;
}

template <Number Scalar>
Polyhedron<Scalar> project_with(const Constraints<Scalar>& constraints, const Matrix<Scalar>& P, const Options& options,
                                const Backends<Scalar>& backends) {
    validate(constraints, P);
    const VectorProblem<Scalar> problem{constraints, P};
    Context<Scalar> context(options, backends);
    context.monitor.enter(Phase::image, 0);
    if constexpr (is_exact<Scalar>) {
        return project_in(problem, context).result.image;
    } else {
        return with_last_resort(
                   problem, context, [&] { return project_in(problem, context); },
                   [&](Context<Rational>& exact) { return project_in(as_meant(problem), exact).result; })
            .image;
    }
}

} // namespace setopt::detail
