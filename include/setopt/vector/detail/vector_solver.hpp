#pragma once

#include <setopt/vector/detail/conflict.hpp>
#include <setopt/vector/detail/eliminated_image.hpp>
#include <setopt/vector/detail/form/user_units.hpp>
#include <setopt/vector/detail/natural_cone.hpp>
#include <setopt/vector/detail/phase_one.hpp>
#include <setopt/vector/detail/precision/last_resort.hpp>
#include <setopt/vector/detail/race.hpp>
#include <setopt/vector/detail/with_checkpoint.hpp>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A feasible direction whose outcome is `direction` or better. The oracle is that of a recession form.
template <Number Scalar>
Vector<Scalar> pre_image(Oracle<Scalar>& recession, const std::type_identity_t<Vector<Scalar>>& direction) {
    if (recession.distance(normalized(direction)).value > tolerance::of<Scalar>(tolerance::reach)) {
        throw NumericalError("a direction of the image has no pre-image");
    }
    return recession.point(true).dense_u(recession.space.form.column_count());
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

/// A relative epsilon is settled only once the solve is under way.
template <Number Scalar>
void take_slack(Result<Scalar>& result, const Slack<Scalar>& slack) {
    result.c = slack.c;
    result.epsilon = slack.epsilon;
    result.centre = slack.centre;
}

/// Turns an image into the solution of a vector problem.
template <Number Scalar>
class VectorSolver {
public:
    VectorSolver(const VectorProblem<Scalar>& problem, Context<Scalar>& context)
        : problem_(problem), context_(context),
          phase_one_(problem, {.keep_u = context.options.pre_images, .is_main = true}, context),
          result_(blank_result<VectorResult<Scalar>>(problem, context.options)) {
        result_.has_points = context.options.pre_images;
    }

    /// `find_image` takes the place of Benson's algorithm, if it is not null.
    Attempt<VectorResult<Scalar>> solve(Image<Scalar> (*find_image)(const Workspace<Scalar>&) = nullptr) && {
        try {
            phase_one_.find_payoff_table();
            if (!phase_one_.is_infeasible()) {
                if (find_image != nullptr) {
                    phase_one_.image = find_image(phase_one_.space());
                } else {
                    phase_one_.find_image();
                }
                take_image();
                complete();
            }
        } catch (const Stopped&) {
            take_partial_result();
        }
        take_slack(result_, phase_one_.slack);
        context_.run->phases.end();
        return {std::move(result_), image_.accuracy};
    }

private:
    [[nodiscard]] UserUnits<Scalar> units() const { return UserUnits<Scalar>(phase_one_.space()); }

    void take_image() {
        const UserUnits<Scalar> user = units();
        image_ = std::move(*phase_one_.image);
        phase_one_.oracle.reset();
        user.make_printable(image_);
        sorted_ = user.polyhedron(image_);
        result_.image = sorted_.polyhedron;
        result_.points.resize(result_.has_points ? image_.vertices.size() : 0);
        for (std::size_t k = 0; k < result_.points.size(); ++k) {
            result_.points[k] = user.point(std::exchange(image_.vertices[sorted_.vertices[k]].u, {}));
        }
        if (!is_exact<Scalar> && phase_one_.form.stack) {
            cover_points();
        }
        result_.accuracy = image_.accuracy.stated();
    }

    /// Postsolve rounds, so the accuracy comes to cover what the points miss their vertices by in the user's problem.
    void cover_points() {
        const Matrix<Scalar>& vertices = result_.image.vertices();
        const Extents extents(phase_one_.form, image_.vertices, {});
        for (Index i = 0; i < vertices.cols(); ++i) {
            const double unit = extents.unit(i) * std::abs(approximate(phase_one_.form.postsolve.outcomes.scale(i)));
            for (Index k = 0; k < std::ssize(result_.points); ++k) {
                double miss = -approximate(vertices(k, i));
                double terms = 0;
                for (typename SparseVector<Scalar>::InnerIterator entry(result_.points[k]); entry; ++entry) {
                    const double term = approximate(problem_.P(i, entry.index())) * approximate(entry.value());
                    miss += term;
                    terms += std::abs(term);
                }
                const double beyond_rounding = std::abs(miss) - tolerance::cancellation / 2 * terms;
                image_.accuracy.error = std::max(image_.accuracy.error, beyond_rounding / unit);
            }
        }
    }

    void take_partial_result() {
        result_.status = Status::stopped;
        result_.directions.clear();
        result_.multipliers.clear();
        if (phase_one_.image) {
            result_.gap = phase_one_.slack.epsilon;
        } else if (phase_one_.take_partial_result(); phase_one_.image) {
            take_image();
            result_.gap = image_.gap;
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
        if (phase_one_.is_unbounded()) {
            take_directions();
        }
    }

    void take_directions() {
        context_.run->phases.begin("directions");
        const StandardForm<Scalar> form = recession_form(phase_one_.form);
        const ImageScale<Scalar> scale = phase_one_.scale.of_cone(form.objective_count());
        const std::unique_ptr<Oracle<Scalar>> recession = make_oracle(Workspace<Scalar>{form, scale, context_});
        // If the image holds a line along a generator of the cone, each of its points can be improved.
        for (const Vector<Scalar>& generator : form.cone.rays()) {
            const auto holds_line = [&](const Facet<Scalar>& facet) { return is_parallel(facet, generator); };
            if (!image_.lines.empty() && std::ranges::all_of(image_.facets, holds_line)) {
                result_.witness = units().direction(pre_image(*recession, -generator), false);
                result_.status = Status::no_solution;
                result_.points.clear();
                return;
            }
        }
        const auto take = [&](const Vector<Scalar>& direction) {
            if (!form.cone.contains(direction)) {
                result_.directions.push_back(units().direction(pre_image(*recession, direction), false).x.sparseView());
            }
        };
        for (const Index k : sorted_.directions) {
            take(image_.directions[k]);
        }
        for (const Index k : sorted_.lines) {
            take(image_.lines[k]);
            take(-image_.lines[k]);
        }
    }

    void take_incidence() {
        const Index vertex_count = std::ssize(image_.vertices);
        std::vector<Index> place(image_.vertices.size());
        for (Index k = 0; k < vertex_count; ++k) {
            place[sorted_.vertices[k]] = k;
        }
        std::vector<std::vector<Index>> incidence;
        for (const Index f : sorted_.facets) {
            phase_one_.space().heartbeat()(3 * std::ssize(sorted_.directions) * problem_.P.rows());
            std::vector<Index>& members = incidence.emplace_back();
            for (const int vertex : image_.facets[f].vertices) {
                members.push_back(place[vertex]);
            }
            std::ranges::sort(members);
            for (Index k = 0; k < std::ssize(sorted_.directions); ++k) {
                if (is_parallel(image_.facets[f], image_.directions[sorted_.directions[k]])) {
                    members.push_back(vertex_count + k);
                }
            }
        }
        result_.incidence = std::move(incidence);
    }

    /// One more LP a facet, on a form that knows the way back, and in the order found, which keeps bases close.
    void take_multipliers() {
        context_.run->phases.begin("multipliers");
        PhaseOne<Scalar> whole(problem_, {.multipliers = true}, context_);
        whole.find_payoff_table();
        const StandardForm<Scalar>& form = whole.form;
        const UserUnits<Scalar> user(whole.space());
        ScalarLp<Scalar> lp(whole.space());
        lp.set_basis(std::exchange(whole.oracle, nullptr)->basis());
        result_.multipliers.resize(sorted_.facets.size());
        std::vector<Index> place(sorted_.facets.size());
        for (Index k = 0; k < std::ssize(place); ++k) {
            place[sorted_.facets[k]] = k;
        }
        for (const Index k : place) {
            const Vector<Scalar> normal = result_.image.facets().row(k).head(form.objective_count()).transpose();
            const Vector<Scalar> w = form.postsolve.outcomes.scale.cwiseProduct(normal);
            lp.set_weights(normalized(w));
            lp.solve_to_optimum();
            const Scalar residue = tolerance::of<Scalar>(tolerance::optimality) * largest_entry(w);
            result_.multipliers[k] =
                user.multipliers(lp.duals() * largest_entry(w), residue, normal, problem_.constraints.B.rows());
        }
    }

    const VectorProblem<Scalar>& problem_;
    Context<Scalar>& context_;
    PhaseOne<Scalar> phase_one_;
    VectorResult<Scalar> result_;
    Image<Scalar> image_;
    typename UserUnits<Scalar>::Sorted sorted_;
};

template <std::same_as<Rational> Exact>
VectorResult<Exact> solve_by_elimination(const VectorProblem<Exact>& problem, Context<Exact>& context) {
    return VectorSolver<Exact>(problem, context).solve(eliminated_image<Exact>).result;
}

template <Number Scalar>
VectorResult<Scalar> solve_by_benson(const VectorProblem<Scalar>& problem, Context<Scalar>& context) {
    if constexpr (is_exact<Scalar>) {
        return VectorSolver<Scalar>(problem, context).solve().result;
    } else {
        return with_last_resort(
            problem, context, [&] { return VectorSolver<Scalar>(problem, context).solve(); },
            [&](Context<Rational>& exact) { return rounded(solve_by_benson(as_meant(problem), exact)); });
    }
}

template <Number Scalar>
VectorResult<Scalar> solve_vector_in(const VectorProblem<Scalar>& problem, Context<Scalar>& context) {
    const auto by_benson = [&] { return solve_by_benson(problem, context); };
    if (!may_eliminate(problem, context.options)) {
        return by_benson();
    }
    return race(problem.constraints.B.nonZeros(), context, by_benson, [&](Context<Rational>& own) {
        if constexpr (is_exact<Scalar>) {
            return solve_by_elimination(problem, own);
        } else {
            return rounded(solve_by_elimination(as_meant(problem), own));
        }
    });
}

/// The image alone, and exactly. Of the options only the workers, the progress, the log, the limits, the checkpoint and
/// presolve apply. It is not defined if they end the solve.
template <Number Scalar>
Polyhedron<Scalar> whole_image(const VectorProblem<Scalar>& problem, const Options& options,
                               const Backends<Scalar>& backends) {
    const Options plain{.threads = options.threads,
                        .time_limit = options.time_limit,
                        .stop = options.stop,
                        .progress = options.progress,
                        .pre_images = false,
                        .checkpoint = options.checkpoint,
                        .checkpoint_every = options.checkpoint_every,
                        .ranks = options.ranks,
                        .log = options.log,
                        .presolve = options.presolve};
    Context<Scalar> context(plain, backends);
    context.monitor.enter(Phase::image, 0);
    const auto result = with_checkpoint(problem, nullptr, context, [&] { return solve_vector_in(problem, context); });
    return result.status == Status::stopped ? Polyhedron<Scalar>() : result.image;
}

/// The same as `whole_image`, but a stop throws `Interrupted`.
template <Number Scalar>
Polyhedron<Scalar> image_or_interrupted(const VectorProblem<Scalar>& problem, const Options& options,
                                        const Backends<Scalar>& backends) {
    Polyhedron<Scalar> image = whole_image(problem, options, backends);
    if (!image.is_defined()) {
        throw Interrupted();
    }
    return image;
}

/// The same for a solve that only prepares another, to which the checkpoint belongs.
template <Number Scalar>
Polyhedron<Scalar> preparatory_image(const VectorProblem<Scalar>& problem, Options options) {
    options.checkpoint.clear();
    return image_or_interrupted(problem, options, built_in_backends<Scalar>());
}

/// The last step of a solve: why there is no solution, if there is none.
template <Number Scalar>
void conclude(Result<Scalar>& result, const VectorProblem<Scalar>& problem, const std::vector<Index>& decisions,
              const Context<Scalar>& context) {
    if (result.status == Status::infeasible && context.options.conflict) {
        result.conflict = find_conflict(problem.constraints, context.monitor);
    }
    if (result.status == Status::no_solution) {
        result.natural_cone =
            whole_image(natural_cone_problem(problem, decisions), context.monitor.limits_left(), context.backends);
    }
    result.statistics = context.run->statistics();
}

template <Number Scalar>
VectorResult<Scalar> solve_vector(const VectorProblem<Scalar>& problem, const Options& options,
                                  const Backends<Scalar>& backends) {
    validate(problem);
    Context<Scalar> context(options, backends);
    context.monitor.enter(Phase::image, 0);
    auto result = with_checkpoint(problem, nullptr, context, [&] { return solve_vector_in(problem, context); });
    conclude(result, problem, first_indices(problem.P.cols()), context);
    return result;
}

template <Number Scalar>
Polyhedron<Scalar> project_with(const Constraints<Scalar>& constraints, const Matrix<Scalar>& P, const Options& options,
                                const Backends<Scalar>& backends) {
    validate(constraints, P);
    validate(options);
    return image_or_interrupted<Scalar>({constraints, P, Cone<Scalar>::zero(P.rows())}, options, backends);
}

} // namespace setopt::detail
