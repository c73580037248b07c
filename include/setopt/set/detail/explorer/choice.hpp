#pragma once

// `choose`. The decisions whose values hold some points form a set problem of their own, with a copy of the constraints
// for each point. Its image is what stays within reach. What beats one of its decisions holds the points too, so any
// of them can be improved to a minimizer. That of a vertex in the middle is taken, since it mostly is one already.

#include <setopt/set/detail/explorer/prepared_problem.hpp>
#include <setopt/set/detail/explorer/typed_decision.hpp>
#include <setopt/set/detail/set_solver.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// What it has found outlasts a stop.
template <Number Scalar>
class Choice {
public:
    Choice(const PreparedProblem<Scalar>& prepared, Experience<Scalar>& experience, Context<Scalar>& context)
        : prepared_(prepared), experience_(experience), context_(context),
          form_(prepared.form), space_{form_, prepared.scale, context} {}

    std::optional<Decision<Scalar>> best;
    std::optional<Image<Scalar>> image;

    /// The points are in the user's units, one a row. Returns false if no decision holds them all.
    bool restrict_to(const Matrix<Scalar>& points) {
        ProgramBuilder<Scalar> builder(prepared_.form);
        const Index first_shift = builder.column_count();
        std::vector<Scalar> allowed; // for each column that shifts a point
        for (Index k = 0; k < points.rows(); ++k) {
            add_point(points.row(k).transpose(), builder, allowed);
        }
        for (std::size_t k = 0; k < points_.size(); ++k) {
            builder.add_reach(builder.add_copy(), points_[k]);
            add_shifts(builder, first_shift + 2 * points.cols() * static_cast<Index>(k));
        }
        // The least shifts, each in units of what is allowed. So a point far inside, such as (1e30, 5), loosens no
        // other.
        const Scalar least = allowed.empty() ? Scalar(0) : *std::min_element(allowed.begin(), allowed.end());
        Vector<Scalar> cost = Vector<Scalar>::Zero(builder.column_count());
        for (Index j = 0; j < std::ssize(allowed); ++j) {
            cost(first_shift + j) = is_zero(least) ? Scalar(1) : least / allowed[j];
        }
        ScalarLp<Scalar> lp(builder.build(), space_.on(prepared_.form, prepared_.scale));
        lp.set_cost(cost);
        lp::Basis& basis = experience_.reach[points.rows()];
        lp.set_basis(basis.empty() ? builder.extend(prepared_.start.basis) : basis);
        if (lp.solve_and_confirm() != lp::Status::optimal || lp.value() > least * Scalar(points.size())) {
            return false;
        }
        for (Index j = 0; j < std::ssize(allowed); ++j) {
            const Scalar shift = std::max<Scalar>(lp.point()(first_shift + j), 0);
            builder.columns()[first_shift + j] = Bounds<Scalar>::fixed(shift);
            points_[j / (2 * points.cols())](j / 2 % points.cols()) += j % 2 == 0 ? shift : -shift;
        }
        form_.program = builder.build_with_objectives();
        form_.conditioning = conditioning_of(form_.program, form_.conditioning.noise);
        best = {.x = form_.decision(lp.point()), .gap = HUGE_VAL};
        oracle_ = make_oracle(space_, {basis = lp.basis()});
        payoff_ = blank_payoff_table(form_, form_.cone.normals);
        return true;
    }

    void find_payoff_table() {
        fill_payoff_table(payoff_, *oracle_);
        if (payoff_.points.empty()) {
            throw NumericalError("a set that must have a point appears to be empty");
        }
    }

    /// The oracle is that of the whole problem.
    void find_minimizer(ValueFunction<Scalar>& values, Oracle<Scalar>& whole) {
        context_.monitor.enter(Phase::minimizers, 1);
        const auto holds_points = [&](const auto& known) {
            return std::ranges::all_of(points_, [&](const Vector<Scalar>& y) {
                return shortfall(*known->value, y, prepared_.scale) <= allowed_miss(prepared_.scale);
            });
        };
        if (const auto known = std::ranges::find_if(experience_.minimizers, holds_points);
            known != experience_.minimizers.end()) {
            best = **known;
            return;
        }
        FaceFinder<Scalar> finder(space_, values.structure, oracle_->basis());
        const Vector<Scalar> x = form_.decision(finder.sharp_optimum(payoff_.points.front().weight));
        // What beats x reaches this optimum too, so it lies on the same face.
        const std::vector<Index> movable = finder.of_last_optimum(x).movable;
        const bool is_alone = movable.empty();
        best = {.x = x, .gap = is_alone ? 0 : HUGE_VAL};
        Decision<Scalar> valued = values.with_lists(values.at(x, !is_alone), prepared_.gap.half(), points_);
        valued.gap = best->gap;
        best = std::move(valued);
        if (!is_alone) {
            improve(*best, prepared_.gap, values, whole, movable);
        }
        experience_.add(*best);
    }

    void find_image() {
        context_.monitor.enter(Phase::image, 0);
        if (!payoff_.rays.empty()) {
            image = compute_image(*oracle_, payoff_);
            return;
        }
        Image<Scalar> found = begin_search().run();
        require_accuracy(found);
        image = std::move(found);
    }

    /// After a stop.
    void take_partial_result() {
        if (!image && !payoff_.points.empty()) {
            image = (search_ ? *search_ : begin_search()).take_partial_result();
        }
    }

    /// As they have been shifted, in the form's coordinates.
    [[nodiscard]] const Vectors<Scalar>& points() const { return points_; }

    /// One that the best decision reaches, if any is known.
    [[nodiscard]] const Vector<Scalar>* reached_point() const {
        return best->value       ? &best->value->vertices[best->value->vertices.size() / 2].y
               : points_.empty() ? nullptr
                                 : points_.data();
    }

private:
    /// Notes a point, and adds a column that shifts it up, and one that shifts it down, for each objective. A point
    /// that was printed may be off by its last digits, and by the accuracy.
    void add_point(const Vector<Scalar>& given, ProgramBuilder<Scalar>& builder, std::vector<Scalar>& allowed) {
        const AffineMap<Scalar>& units = form_.postsolve.outcomes;
        const Vector<double>& extents = prepared_.scale.extents;
        Vector<Scalar>& y = points_.emplace_back(given.size());
        for (Index i = 0; i < y.size(); ++i) {
            y(i) = units.from_user(i, given(i));
            const Scalar size = magnitude(given(i) / units.scale(i)) + Scalar(extents.size() > 0 ? extents(i) : 1);
            for (int sense = 0; sense < 2; ++sense) {
                builder.add_column(Bounds<Scalar>::at_least(0));
                allowed.push_back(typed_tolerance(space_) * size);
            }
        }
    }

    /// Enters a point's columns, from `first` on, in the rows that `add_reach` has just added.
    void add_shifts(ProgramBuilder<Scalar>& builder, Index first) const {
        Index row = std::ssize(builder.rows()) - std::ssize(form_.cone.normals);
        for (const Vector<Scalar>& z : form_.cone.normals) {
            for (Index i = 0; i < z.size(); ++i) {
                builder.add_entry(row, first + 2 * i, -z(i));
                builder.add_entry(row, first + 2 * i + 1, z(i));
            }
            ++row;
        }
    }

    ImageSearch<Scalar>& begin_search() {
        return search_.emplace(*oracle_, payoff_,
                               ImageOptions<Scalar>{.epsilon = prepared_.slack.epsilon,
                                                    .epsilon_step = prepared_.slack.step_in(form_),
                                                    .uses_pool = true,
                                                    .uses_image_extents = true});
    }

    const PreparedProblem<Scalar>& prepared_;
    Experience<Scalar>& experience_;
    Context<Scalar>& context_;
    StandardForm<Scalar> form_; ///< restricted
    const Workspace<Scalar> space_;
    Vectors<Scalar> points_;
    std::unique_ptr<Oracle<Scalar>> oracle_;
    PayoffTable<Scalar> payoff_;
    std::optional<ImageSearch<Scalar>> search_;
};

} // namespace setopt::detail
