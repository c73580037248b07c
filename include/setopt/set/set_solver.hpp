#pragma once

#include <setopt/set/as_meant.hpp>
#include <setopt/set/recession.hpp>

#include <optional>
#include <utility>

namespace setopt::detail {

template <Number Scalar>
Minimizer<Scalar> to_user(const Decision<Scalar>& decision, const UserUnits<Scalar>& units, bool with_value,
                          Accuracy& accuracy) {
    const bool has_value = with_value && decision.value;
    return {units.decision(decision.x), has_value ? units.part(*decision.value, accuracy) : Polyhedron<Scalar>()};
}

/// The algorithm SetOpt.
template <Number Scalar>
class SetSolver {
public:
    SetSolver(const SetProblem<Scalar>& problem, Context<Scalar>& context)
        : context_(context),
          prepared_(problem.relaxation(), {.decisions = problem.decisions(), .follows_rays = context.options.unbounded},
                    context),
          units_(prepared_.form, context.is_rounded),
          result_(blank_result<SetResult<Scalar>>(problem.relaxation(), context.options)) {}

    Attempt<SetResult<Scalar>> solve() && {
        const Survey<Scalar>& first = prepared_.first;
        if (!first.rays.empty() && !context_.options.unbounded) {
            result_.status = Status::unbounded;
            result_.image = {};
            result_.witness = units_.direction(first.rays.front(), true);
        } else if (first.points.empty()) {
            result_.status = first.stopped ? Status::stopped : Status::infeasible;
        } else {
            const Image<Scalar> image = find_image(*prepared_.oracle, first);
            take_image(image);
            PhaseTwo<Scalar> points(pre_solution(image), false, is_whole(image) ? &image : nullptr);
            result_.status = image.stopped ? Status::stopped : minimize(image, points);
            if (result_.status == Status::stopped) {
                result_.gap = image.stopped ? image.gap : result_.epsilon;
            }
            const double missed = points.attainment_error(prepared_.form);
            take_minimizers(points);
            accuracy_.error += std::max(missed, least_gain(prepared_.form));
        }
        result_.accuracy = accuracy_.stated();
        return {std::move(result_), accuracy_, is_worth_checking(prepared_.form, context_)};
    }

private:
    /// Its extents are the units of phase 2.
    void take_image(const Image<Scalar>& image) {
        StandardForm<Scalar>& form = prepared_.form;
        const auto show = [&](const Image<Scalar>& shown) {
            result_.image = units_.polyhedron(shown).polyhedron;
            accuracy_ = shown.accuracy;
        };
        context_.is_rounded ? show(printable(image, form, context_)) : show(image);
        if constexpr (!is_exact<Scalar>) {
            form.extents = Extents(form, image.vertices, {}).unit;
            form.units = image.unit;
            prepared_.oracle->allow_error(std::nullopt);
        } else if (context_.is_rounded) {
            form.units = form.extents = Extents(form, image.vertices, {}).unit;
        }
    }
    [[nodiscard]] bool is_whole(const Image<Scalar>& image) const { return !image.stopped && is_zero(result_.epsilon); }

    /// The sum of the normals at a vertex supports the whole image there and nowhere else.
    [[nodiscard]] List<Target<Scalar>> pre_solution(const Image<Scalar>& image) const {
        const StandardForm<Scalar>& form = prepared_.form;
        List<Target<Scalar>> targets;
        for (const Attained<Scalar>& vertex : image.vertices) {
            targets.push_back({form.decision(vertex.dense_u(form.column_count())),
                               is_whole(image) ? scaled(vertex.weight, 0) : vertex.weight,
                               vertex.weight,
                               {vertex.y, Fibre<Scalar>::whole(form)},
                               std::nullopt});
        }
        for (std::size_t f = 0; is_whole(image) && f < image.facets.size(); ++f) {
            for (const int vertex : image.facets[f].vertices) {
                targets[vertex].weight = moved(targets[vertex].weight, 1, normalized(image.facets[f].w));
            }
        }
        return targets;
    }

    Status minimize(const Image<Scalar>& image, PhaseTwo<Scalar>& points) {
        try {
            if (!prepared_.first.rays.empty()) {
                const Recession<Scalar> recession(prepared_.form, context_);
                result_.witness = recession.endless_growth();
                if (result_.witness) {
                    return Status::no_solution;
                }
                minimize_directions(recession, image);
            }
            points.run(*prepared_.oracle);
            return Status::solved;
        } catch (const Stopped&) {
            return Status::stopped;
        }
    }

    void minimize_directions(const Recession<Scalar>& recession, const Image<Scalar>& image) {
        Oracle<Scalar> oracle(recession.form, context_);
        PhaseTwo<Scalar> directions(recession.targets(image), true, nullptr);
        directions.run(oracle);
        const UserUnits<Scalar> units(recession.form, context_.is_rounded);
        List<Minimizer<Scalar>> found;
        for (Decision<Scalar>* direction : directions.minimizers()) {
            const Scalar size = largest_entry(units.decision(direction->x));
            if (is_zero(size)) {
                throw NumericalError("a minimizing direction appears to be zero");
            }
            direction->x = scaled(direction->x, 1 / size);
            magnify(*direction->value, 1 / size);
            found.push_back(to_user(*direction, units, context_.options.values, accuracy_));
        }
        for (const std::size_t k : order_by_x(found)) {
            result_.directions.push_back(std::move(found[k]));
        }
    }

    void take_minimizers(PhaseTwo<Scalar>& points) {
        if (result_.status == Status::no_solution) {
            return;
        }
        List<Minimizer<Scalar>> found;
        for (Decision<Scalar>* decision : points.minimizers()) {
            found.push_back(to_user(*decision, units_, context_.options.values, accuracy_));
            decision->value.reset();
        }
        const std::size_t proven = found.size();
        for (const Target<Scalar>& target : points.targets()) {
            if (!target.owner) {
                found.push_back({units_.decision(target.x), {}});
            }
        }
        for (const std::size_t k : order_by_x(found)) {
            if (result_.minimizers.empty() || !is_equal(result_.minimizers.back().x, found[k].x)) {
                result_.minimizers.push_back(std::move(found[k]));
                result_.proven.push_back(k < proven);
            }
        }
    }

    static Permutation order_by_x(const List<Minimizer<Scalar>>& items) {
        return sorted_order(items.size(), [&](auto left, auto right) {
            return is_lexicographically_less(items[left].x, items[right].x);
        });
    }

    Context<Scalar>& context_;
    Prepared<Scalar> prepared_;
    UserUnits<Scalar> units_;
    SetResult<Scalar> result_;
    Accuracy accuracy_;
};

template <std::same_as<Rational> Exact>
SetResult<Exact> solve_set_in(const SetProblem<Exact>& problem, Context<Exact>& context) {
    context.monitor.enter(Phase::image, 0);
    return SetSolver<Exact>(problem, context).solve().result;
}

template <Number Scalar>
SetResult<Scalar> solve_set(const SetProblem<Scalar>& problem, const Options& options,
                            const Backends<Scalar>& backends) {
    Context<Scalar> context(options, backends);
    SetResult<Scalar> result;
    if constexpr (is_exact<Scalar>) {
        result = solve_set_in(problem, context);
    } else {
        context.monitor.enter(Phase::image, 0);
        result = with_last_resort(
            problem.relaxation(), context, [&] { return SetSolver<Scalar>(problem, context).solve(); },
            [&](Context<Rational>& exact) { return solve_set_in(as_meant(problem), exact); });
    }

    result.statistics = context.statistics();
    return result;
}

} // namespace setopt::detail
