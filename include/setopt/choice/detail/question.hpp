#pragma once

// A preference, checked, and in terms of sums to minimize.

#include <setopt/choice/preference.hpp>
#include <setopt/model/senses.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::choice {

/// Minimize w * y, and let later stages lose the larger of the tolerances.
template <Number Scalar>
struct Stage {
    Vector<Scalar> w;
    Scalar absolute = 0;
    Scalar relative = 0;
};

template <Number Scalar>
bool has_any(const std::vector<std::optional<Scalar>>& entries) {
    return std::ranges::any_of(entries, [](const auto& entry) { return entry.has_value(); });
}

template <Number Scalar>
class Question {
public:
    /// Throws `InputError` for a preference that does not fit the problem.
    Question(const VectorProblem<Scalar>& problem, const Preference<Scalar>& preference)
        : problem_(problem), preference_(preference), q_(problem.P.rows()) {
        validate(problem);
        check_sizes();
        const Scalar sign = problem.sense == Sense::min ? 1 : -1;
        if (const auto senses = senses_of(problem)) {
            has_senses = true;
            normals.setZero(q_, q_);
            for (Index i = 0; i < q_; ++i) {
                normals(i, i) = (*senses)[i] == Sense::min ? 1 : -1;
            }
        } else {
            normals = sign * all_normals(*problem.cone);
            require_no_single_objectives();
        }
        if (preference.weights.size() > 0) {
            take_weights(sign);
        } else if (preference.lexicographic || (has_any(preference.limits) && !has_any(preference.near))) {
            take_priorities();
        }
    }

    bool has_senses = false;
    /// An outcome is no worse than another if no column gives it a larger product. With senses, column i is objective
    /// i.
    Matrix<Scalar> normals;
    /// None for a wish, and for points to reach alone.
    std::vector<Stage<Scalar>> stages;

    [[nodiscard]] bool asks_for_outcome() const { return !stages.empty() || has_any(preference_.near); }

private:
    void check_sizes() const {
        const auto& [weights, lexicographic, priorities, near, limits, reach] = preference_;
        const auto check = [&](std::string_view name, Index count) {
            if (count > 0) {
                require_count(name, count, "entries", q_, "one for each objective");
            }
        };
        check("weights", weights.size());
        check("priorities", std::ssize(priorities));
        check("near", std::ssize(near));
        check("limits", std::ssize(limits));
        if (reach.rows() > 0) {
            require_count("reach", reach.cols(), "columns", q_, "one for each objective");
        }
        require_finite("weights", weights);
        require_finite("reach", reach);
        for (const auto& [name, entries] : {std::pair("near", &near), {"limits", &limits}}) {
            if (!std::ranges::all_of(*entries, [](const auto& entry) { return is_finite(entry.value_or(0)); })) {
                refuse(name, " has an entry that is NaN or infinite; leave out one that is not wanted");
            }
        }
        const int ways = (weights.size() > 0 ? 1 : 0) + (lexicographic ? 1 : 0) + (has_any(near) ? 1 : 0);
        if (ways > 1) {
            refuse("weights, a lexicographic order and a point to be near exclude each other");
        }
        if (ways == 0 && !has_any(limits) && reach.cols() == 0) {
            refuse("a choice needs weights, a lexicographic order, a point to be near, limits, or points to reach");
        }
    }

    void require_no_single_objectives() const {
        if (preference_.lexicographic || has_any(preference_.near) || has_any(preference_.limits)) {
            refuse(preference_.lexicographic   ? "a lexicographic order"
                   : has_any(preference_.near) ? "a point to be near"
                                               : "a limit",
                   " needs objectives that are each minimized or maximized, but the ordering cone is no orthant; "
                   "choose by weights, or by points to reach");
        }
    }

    [[nodiscard]] std::string name_of(Index i) const {
        return problem_.objective_names.empty() ? "objective " + std::to_string(i + 1)
                                                : "'" + problem_.objective_names[i] + "'";
    }

    void require_non_negative(std::string_view what, Index i, const Scalar& number) const {
        if (!is_finite(number) || number < 0) {
            refuse("the ", what, " of ", name_of(i), " must be a finite number, and not negative");
        }
    }

    void take_weights(const Scalar& sign) {
        const Vector<Scalar>& weights = preference_.weights;
        if (is_zero(largest_entry(weights))) {
            refuse("all weights are 0");
        }
        Vector<Scalar> w = sign * weights;
        if (has_senses) {
            for (Index i = 0; i < q_; ++i) {
                if (weights(i) < 0) {
                    refuse("the weight of ", name_of(i), " is negative; each objective counts in its own sense");
                }
                w(i) = normals(i, i) * weights(i);
            }
        } else {
            const Matrix<Scalar> generators = all_generators(*problem_.cone);
            for (Index k = 0; k < generators.cols(); ++k) {
                if (product_sign(generators.col(k), weights) < 0) {
                    refuse("the weights are not in the dual of the ordering cone, so they would favour dominated "
                           "outcomes");
                }
            }
        }
        stages.push_back({w});
    }

    void take_priorities() {
        std::map<Index, Stage<Scalar>, std::greater<>> levels;
        for (Index i = 0; i < q_; ++i) {
            const bool is_ranked = !preference_.priorities.empty();
            const Priority<Scalar> own = is_ranked ? preference_.priorities[i] : Priority<Scalar>();
            require_non_negative("weight", i, own.weight);
            require_non_negative("absolute tolerance", i, own.absolute);
            require_non_negative("relative tolerance", i, own.relative);
            Stage<Scalar>& stage = levels[is_ranked ? own.level : -i];
            if (stage.w.size() == 0) {
                stage.w.setZero(q_);
            }
            stage.w(i) = normals(i, i) * own.weight;
            stage.absolute = std::max(stage.absolute, own.absolute);
            stage.relative = std::max(stage.relative, own.relative);
        }
        for (const auto& [level, stage] : levels) {
            stages.push_back(stage);
        }
        // Nothing comes after the last stage that could use its tolerances.
        stages.back().absolute = stages.back().relative = 0;
    }

    const VectorProblem<Scalar>& problem_;
    const Preference<Scalar>& preference_;
    Index q_;
};

} // namespace setopt::detail::choice
