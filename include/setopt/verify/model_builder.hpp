#pragma once

#include <setopt/polyhedron/balance.hpp>
#include <setopt/polyhedron/checked_lp.hpp>
#include <setopt/vector/problem.hpp>
#include <setopt/verify/model.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// Finds the units. Those of the outcomes are their extents, and doubles also get an origin at a claimed vertex, so
/// that a shift costs no more digits than the data have lost to it.
template <Number Scalar>
class ModelBuilder {
public:
    ModelBuilder(const VectorProblem<Scalar>& problem, std::vector<Index> decisions)
        : constraints_(problem.constraints), P_(problem.P), cone_(ordering_cone(problem)),
          sign_(problem.sense == Sense::min ? 1 : -1), decisions_(std::move(decisions)),
          units_(m() + P_.rows(), n() + cone_.generators().cols()), origin_(Vector<Scalar>::Zero(n())) {
        for (Index j = 0; j < n(); ++j) {
            if (constraints_.columns[j].is_fixed()) {
                origin_(j) = *constraints_.columns[j].lower;
            }
        }
        visit_entries([&](Index i, Index j, const Scalar& entry) { units_.add(i, j, approximate(entry)); });
        units_.settle();
    }

    /// None if the problem is infeasible. `vertices` are those claimed, and may have no rows.
    std::optional<Model<Scalar>> build(const Matrix<Scalar>& vertices) {
        if (has_crossed_bounds(constraints_.rows) || has_crossed_bounds(constraints_.columns)) {
            return std::nullopt;
        }
        const Matrix<Scalar> none(0, P_.rows());
        // The second round sees what a large shift has hidden from the first.
        for (int round = 0; round < (is_exact<Scalar> ? 1 : 2); ++round) {
            move_bounds();
            const Model<Scalar> rough = assemble(none);
            const std::optional<Vector<Scalar>> centre = point_near(rough, vertices);
            if (!centre) {
                return std::nullopt;
            }
            if constexpr (!is_exact<Scalar>) {
                origin_ = rough.columns.to_user((centre->array().abs() < tolerance::centre).select(0.0, *centre));
                is_centred_ = true;
            }
        }
        move_bounds();
        return assemble(vertices);
    }

private:
    [[nodiscard]] Index m() const { return constraints_.B.rows(); }
    [[nodiscard]] Index n() const { return constraints_.B.cols(); }

    static bool has_crossed_bounds(const std::vector<Bounds<Scalar>>& list) {
        return std::any_of(list.begin(), list.end(), [](const Bounds<Scalar>& bounds) {
            return bounds.lower && bounds.upper && *bounds.lower > *bounds.upper;
        });
    }

    /// The entries of the graph in the user's units. A fixed column is at its origin, and needs none.
    template <class Visit>
    void visit_entries(Visit visit) const {
        for (Index j = 0; j < n(); ++j) {
            if (!constraints_.columns[j].is_fixed()) {
                visit_column(j, visit);
            }
        }
        const Matrix<Scalar>& G = cone_.generators();
        for (Index k = 0; k < G.size(); ++k) {
            if (!is_zero(G(k))) {
                visit(m() + k % G.rows(), n() + k / G.rows(), G(k) * sign_);
            }
        }
    }

    template <class Visit>
    void visit_column(Index j, Visit visit) const {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(constraints_.B, j); entry; ++entry) {
            visit(entry.row(), j, entry.value());
        }
        for (Index i = 0; i < P_.rows(); ++i) {
            if (!is_zero(P_(i, j))) {
                visit(m() + i, j, P_(i, j));
            }
        }
    }

    /// Measures all bounds from the origin, and lets their sizes fix the units.
    void move_bounds() {
        at_origin_.assign(static_cast<std::size_t>(m() + P_.rows() + n()), {0, 0});
        for (Index j = 0; j < n(); ++j) {
            visit_column(j, [&](Index i, Index, const Scalar& entry) { at_origin_[i].add(entry, origin_(j)); });
            at_origin_[m() + P_.rows() + j].add(origin_(j), 1);
        }
        bounds_ = constraints_.rows;
        bounds_.resize(static_cast<std::size_t>(m() + P_.rows()));
        bounds_.insert(bounds_.end(), constraints_.columns.begin(), constraints_.columns.end());
        std::vector<double> sizes(bounds_.size());
        std::vector<double> fallback(bounds_.size());
        for (Index k = 0; k < std::ssize(bounds_); ++k) {
            const double unit = k < m() + P_.rows() ? units_.row_unit(k) : units_.column_unit(k - m() - P_.rows());
            fallback[k] = tolerance::apex_unit * at_origin_[k].terms;
            const double residue =
                tolerance::feasibility * at_origin_[k].terms + (is_centred_ ? tolerance::centre * unit : 0);
            for (std::optional<Scalar>* side : {&bounds_[k].lower, &bounds_[k].upper}) {
                const double size = move_side(*side, at_origin_[k]);
                sizes[k] = size > residue && (sizes[k] == 0 || size < sizes[k]) ? size : sizes[k];
            }
        }
        // Where every bound passes through the origin, only its own size gives a scale. Else the lower quartile does,
        // since a huge bound often stands for infinity.
        units_.anchor(fallback, 100);
        units_.anchor(sizes, 25);
    }

    static double move_side(std::optional<Scalar>& side, const Sum<Scalar>& activity) {
        if (side) {
            *side -= activity.value;
            *side = magnitude(*side) <= activity.room(tolerance::sum_rounding) ? Scalar(0) : *side;
        }
        return side ? approximate(magnitude(*side)) : 0;
    }

    [[nodiscard]] double outcome_unit(const Matrix<Scalar>& vertices, Index i) const {
        const double typical = units_.row_unit(m() + i);
        const double extent =
            vertices.rows() == 0 ? 0 : approximate(Scalar(vertices.col(i).maxCoeff() - vertices.col(i).minCoeff()));
        const double unit = extent > tolerance::constant_objective * typical ? extent : typical;
        return UnitGraph::power_of_two(std::log2(std::max(unit, tolerance::least_unit * at_origin_[m() + i].terms)));
    }

    [[nodiscard]] Model<Scalar> assemble(const Matrix<Scalar>& vertices) const {
        const Index q = P_.rows();
        const Index rows = m() + q;
        Model<Scalar> model;
        Vector<Scalar> units(rows + n());
        for (Index k = 0; k < units.size(); ++k) {
            const double least = UnitGraph::power_of_two(std::log2(tolerance::least_unit * at_origin_[k].terms));
            const double own = k < m()    ? units_.row_unit(k)
                               : k < rows ? outcome_unit(vertices, k - m())
                                          : units_.column_unit(k - rows);
            const double unit = std::max(own, least);
            model.precision.rounding =
                std::max(model.precision.rounding, tolerance::sum_rounding * at_origin_[k].terms / unit);
            units(k) = Scalar(unit);
            const auto& [lower, upper] = bounds_[k];
            (k < rows ? model.graph.rows : model.graph.columns)
                .push_back({lower ? std::optional(*lower / units(k)) : lower,
                            upper ? std::optional(*upper / units(k)) : upper});
        }
        model.row_units = units.head(m());
        model.columns = {origin_, units.tail(n())};
        model.outcomes = {Vector<Scalar>(q), units.segment(m(), q)};
        for (Index i = 0; i < q; ++i) {
            model.outcomes.origin(i) = at_origin_[m() + i].value;
        }
        model.decisions = decisions_;
        fill_entries(model, units);
        return model;
    }

    void fill_entries(Model<Scalar>& model, const Vector<Scalar>& units) const {
        const Index q = P_.rows();
        model.generators = cone_.generators().transpose();
        for (Index i = 0; i < q; ++i) {
            model.generators.col(i) *= Scalar(sign_) / units(m() + i);
        }
        model.generators = rows::normalized(model.generators);
        model.outcome_rows.setZero(q, n() + model.generators.rows());
        std::vector<Eigen::Triplet<Scalar, Index>> entries;
        visit_entries([&](Index i, Index j, const Scalar& entry) {
            entries.emplace_back(i, j,
                                 j < n() ? entry * units(m() + q + j) / units(i) : model.generators(j - n(), i - m()));
            if (i >= m()) {
                model.outcome_rows(i - m(), j) = entries.back().value();
            }
        });
        model.graph.A.resize(m() + q, model.outcome_rows.cols());
        model.graph.A.setFromTriplets(entries.begin(), entries.end());
        model.graph.columns.resize(static_cast<std::size_t>(model.outcome_rows.cols()), Bounds<Scalar>::at_least(0));
    }

    /// A feasible point, for doubles with an outcome near the first of the vertices.
    static std::optional<Vector<Scalar>> point_near(const Model<Scalar>& model, const Matrix<Scalar>& vertices) {
        lp::Program<Scalar> program = model.graph;
        Vector<Scalar> cost = make_elastic(program, model.q());
        if (!is_exact<Scalar> && vertices.rows() > 0) {
            const Vector<Scalar> target = model.outcomes.to_own(vertices.row(0).transpose());
            for (Index i = 0; i < model.q(); ++i) {
                program.rows[model.outcome_row(i)] = Bounds<Scalar>::fixed(target(i));
            }
            cost.segment(model.columns.unit.size(), model.generators.rows()).setConstant(Scalar(1) / 2);
        }
        CheckedLp<Scalar> lp(std::move(program));
        lp.set_cost(std::move(cost));
        return lp.solve() == lp::Status::infeasible ? std::nullopt : std::optional(lp.point());
    }

    const Constraints<Scalar>& constraints_;
    const Matrix<Scalar>& P_;
    Cone<Scalar> cone_;
    int sign_;
    std::vector<Index> decisions_;
    UnitGraph units_;
    Vector<Scalar> origin_;
    bool is_centred_ = false;
    /// Both for the rows of the graph and then the columns of u.
    std::vector<Sum<Scalar>> at_origin_;
    std::vector<Bounds<Scalar>> bounds_;
};

} // namespace setopt::detail::verification
