#pragma once

// The map from a decision to its value F(x) + C: first the values of the blocks, and on request the lists of their sum.

#include <setopt/set/detail/decision.hpp>
#include <setopt/set/detail/gap.hpp>
#include <setopt/set/detail/value/block_sums.hpp>
#include <setopt/set/detail/value/structure.hpp>

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A form whose columns are the outcomes.
template <Number Scalar>
StandardForm<Scalar> outcome_form(const StandardForm<Scalar>& form) {
    return form.with_program({{}, {}, {}, Matrix<Scalar>::Identity(form.objective_count(), form.objective_count())});
}

/// It belongs to one worker, and keeps an LP for each block.
template <Number Scalar>
class ValueFunction {
public:
    /// The blocks' LPs start from these bases, as far as there are any.
    explicit ValueFunction(const Workspace<Scalar>& space, std::vector<lp::Basis> bases = {})
        : structure(space.form), space_(space), form_(space.form), first_bases_(std::move(bases)),
          sum_form_(outcome_form(form_)) {}

    ValueFunction(const ValueFunction&) = delete;
    ValueFunction& operator=(const ValueFunction&) = delete;
    ~ValueFunction() = default;

    const Structure<Scalar> structure;

    /// The blocks' values at x, rounded as it will be printed. A block whose part of x is unchanged keeps its value.
    SplitValue<Scalar> at(const Vector<Scalar>& x, bool with_slopes) {
        SplitValue<Scalar> value{as_printed(x, form_, space_.scale), {}};
        for (std::size_t b = 0; b < structure.blocks.size(); ++b) {
            Solver& solver = b < solvers_.size() ? solvers_[b] : add_solver();
            Vector<Scalar> seen = value.x(structure.blocks[b].decisions);
            if (!solver.last || solver.last->x != seen || (with_slopes && !solver.last->has_slopes)) {
                solver.last = std::make_shared<BlockValue<Scalar>>(std::move(seen), *solver.oracle, solver.warm_start,
                                                                   with_slopes);
            }
            value.blocks.push_back(solver.last);
        }
        return value;
    }

    /// Vertices and facets, as an inner approximation within the gap. A rough value still holds the points `kept`.
    Decision<Scalar> with_lists(const SplitValue<Scalar>& value, const Gap<Scalar>& gap = {},
                                const Vectors<Scalar>& kept = {}) {
        const bool needs_images = gap.share == 0;
        if (needs_images && value.blocks.size() == 1 && !value.blocks.front()->is_front()) {
            return {value.x, value.blocks.front()->image()};
        }
        PayoffTable<Scalar> start = blank_payoff_table(form_, form_.cone.normals);
        const Vector<double> errors = needs_images ? find_images(value, start.rays) : Vector<double>();
        add_first_points(value, start);
        for (const Vector<Scalar>& y : gap.share > 0 ? kept : Vectors<Scalar>()) {
            start.points.push_back({y, {}, start.tilt});
        }
        BlockSums<Scalar> sums(space_.on(sum_form_, space_.scale), value);
        InnerApproximation<Scalar> inner(
            sums.space, start, {.epsilon = Scalar(gap.share), .epsilon_step = gap.step, .uses_image_extents = true});
        complete(inner, start, sums);
        Decision<Scalar> decision{value.x};
        decision.depth = gap.share > 0 ? std::min(gap.share, rounded_up(inner.gap().value_or(Scalar(gap.share)))) : 0;
        Image<Scalar>& image = decision.value.emplace(take_image(inner.hull, true, &space_.heartbeat()));
        if (!is_exact<Scalar> && needs_images) {
            image.accuracy.error +=
                errors.cwiseQuotient(Extents(form_, image.vertices, space_.scale.extents).unit).maxCoeff();
        }
        if (!is_exact<Scalar> && decision.depth <= tolerance::vertex_share) {
            image.accuracy.error += std::exchange(decision.depth, 0);
        }
        require_accuracy(image);
        return decision;
    }

    [[nodiscard]] std::vector<lp::Basis> bases() const {
        std::vector<lp::Basis> all = first_bases_;
        all.resize(std::max(all.size(), solvers_.size()));
        for (std::size_t b = 0; b < solvers_.size(); ++b) {
            all[b] = solvers_[b].oracle->basis();
        }
        return all;
    }

private:
    struct Solver {
        ImageScale<Scalar> scale;
        std::unique_ptr<Oracle<Scalar>> oracle = nullptr;
        WarmStart<Scalar> warm_start = {};
        std::shared_ptr<BlockValue<Scalar>> last = nullptr;
    };

    /// Scenarios are alike, so a block starts from the basis of the last one of its size.
    Solver& add_solver() {
        const std::size_t b = solvers_.size();
        const StandardForm<Scalar>& form = structure.blocks[b].form;
        OracleStart<Scalar> start;
        const auto [alike, is_first] = last_of_size_.try_emplace({form.program.A.rows(), form.column_count()}, b);
        if (b < first_bases_.size()) {
            start.basis = first_bases_[b];
        } else if (!is_first) {
            start.basis = solvers_[std::exchange(alike->second, b)].oracle->basis();
        }
        Solver& solver = solvers_.emplace_back(Solver{space_.scale.part(structure.blocks[b].share)});
        solver.oracle = make_oracle(space_.on(form, solver.scale), std::move(start));
        return solver;
    }

    /// Computes the images of the blocks that are not fronts. Collects their directions outside the cone, and returns
    /// their error in each objective.
    Vector<double> find_images(const SplitValue<Scalar>& value, Vectors<Scalar>& directions) const {
        Vector<double> error = Vector<double>::Zero(form_.objective_count());
        for (std::size_t b = 0; b < value.blocks.size(); ++b) {
            if (value.blocks[b]->is_front()) {
                continue;
            }
            const Image<Scalar>& image = value.blocks[b]->image();
            for (Vector<Scalar>& direction : recession_generators(image)) {
                if (!form_.cone.contains(direction)) {
                    directions.push_back(std::move(direction));
                }
            }
            if constexpr (!is_exact<Scalar>) {
                const StandardForm<Scalar>& own = structure.blocks[b].form;
                error += image.accuracy.error * Extents(own, image.vertices, solvers_[b].scale.extents).unit;
            }
        }
        return error;
    }

    /// Fills the payoff table's points. The first one's u holds the blocks' summed magnitudes, to gauge rounding.
    void add_first_points(const SplitValue<Scalar>& value, PayoffTable<Scalar>& start) const {
        const Vector<Scalar> middle = normalized(start.tilt);
        start.points.push_back(value.lowest(middle));
        Vector<Scalar> terms = Vector<Scalar>::Zero(middle.size());
        for (const auto& block : value.blocks) {
            terms += SplitValue<Scalar>{{}, {block}}.lowest(middle).y.cwiseAbs();
        }
        for (Index i = 0; i < terms.size(); ++i) {
            start.points.front().u.push_back({i, terms(i)});
        }
        for (const Vector<Scalar>& z : form_.cone.normals) {
            start.points.push_back(value.lowest(normalized(z + start.tilt)));
        }
    }

    const Workspace<Scalar> space_;
    const StandardForm<Scalar>& form_;
    std::vector<lp::Basis> first_bases_;
    const StandardForm<Scalar> sum_form_;
    std::deque<Solver> solvers_;
    std::map<std::pair<Index, Index>, std::size_t> last_of_size_;
};

} // namespace setopt::detail
