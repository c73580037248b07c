#pragma once

#include "verify/damage.hpp"

#include <cmath>
#include <numeric>
#include <vector>

namespace verify_tests {

/// Carries an exact problem and its results into other units, and rounds them to doubles only then. Rows, columns and
/// objectives are rescaled by up to 10^`decades` either way, and each column moves by about `shift` times its size.
class ChangeOfUnits {
public:
    ChangeOfUnits(const VectorProblem<Rational>& problem, int decades, int shift, Dice& dice)
        : rows_(factors(problem.constraints.B.rows(), decades, dice)),
          columns_(factors(problem.P.cols(), decades, dice)), objectives_(factors(problem.P.rows(), decades, dice)),
          shift_(factors(problem.P.cols(), 0, dice) * Rational(shift)), outcome_shift_(problem.P.lazyProduct(shift_)),
          decisions_(static_cast<std::size_t>(problem.P.cols())) {
        std::iota(decisions_.begin(), decisions_.end(), Index{0});
    }

    ChangeOfUnits(const SetProblem<Rational>& problem, int decades, int shift, Dice& dice)
        : ChangeOfUnits(problem.relaxation(), decades, shift, dice) {
        decisions_ = problem.decisions();
    }

    VectorProblem<double> operator()(const VectorProblem<Rational>& problem) const {
        const Exact B = problem.constraints.B;
        VectorProblem<double> changed{{rescaled(B, rows_).sparseView(), {}, {}}, rescaled(problem.P, objectives_)};
        for (Index i = 0; i < B.rows(); ++i) {
            changed.constraints.rows.push_back(moved(problem.constraints.rows[i], B.row(i).dot(shift_), rows_(i)));
        }
        for (Index j = 0; j < B.cols(); ++j) {
            changed.constraints.columns.push_back(moved(problem.constraints.columns[j], shift_(j), columns_(j)));
        }
        if (problem.cone) {
            changed.cone = Cone<>::from_generators(outcomes(problem.cone->generators().transpose(), 0).transpose());
        }
        changed.sense = problem.sense;
        return changed;
    }

    SetProblem<double> operator()(const SetProblem<Rational>& problem) const {
        return {(*this)(problem.relaxation()), decisions_};
    }

    VectorResult<double> operator()(const VectorResult<Rational>& result) const {
        auto changed = summary<VectorResult<double>>(result);
        for (const SparseVector<Rational>& point : result.points) {
            changed.points.emplace_back(decision(point.toDense(), 1).sparseView());
        }
        for (const SparseVector<Rational>& direction : result.directions) {
            changed.directions.emplace_back(decision(direction.toDense(), 0).sparseView());
        }
        changed.incidence = result.incidence;
        return changed;
    }

    SetResult<double> operator()(const SetResult<Rational>& result) const {
        auto changed = summary<SetResult<double>>(result);
        for (const auto& [x, value] : result.minimizers) {
            changed.minimizers.push_back({decision(x, 1), polyhedron(value, 1)});
        }
        for (const auto& [x, value] : result.directions) {
            changed.directions.push_back({decision(x, 0), polyhedron(value, 0)});
        }
        return changed;
    }

private:
    static Vector<Rational> factors(Index count, int decades, Dice& dice) {
        Vector<Rational> list(count);
        for (Rational& factor : list) {
            factor = Rational(dice.between(8, 13), 7) * Rational(std::pow(10.0, dice.between(-decades, decades)));
        }
        return list;
    }

    static Bounds<double> moved(const Bounds<Rational>& bounds, const Rational& shift, const Rational& factor) {
        const auto side = [&](const std::optional<Rational>& value) {
            return value ? std::optional(static_cast<double>((*value + shift) * factor)) : std::nullopt;
        };
        return {side(bounds.lower), side(bounds.upper)};
    }

    [[nodiscard]] Matrix<double> rescaled(Exact matrix, const Vector<Rational>& row_factors) const {
        for (Index k = 0; k < matrix.size(); ++k) {
            matrix(k) *= row_factors(k % matrix.rows()) / columns_(k / matrix.rows());
        }
        return detail::rows::cast<double>(matrix);
    }

    [[nodiscard]] Vector<double> decision(const Vector<Rational>& x, int h) const {
        Vector<double> changed(x.size());
        for (Index k = 0; k < x.size(); ++k) {
            changed(k) = static_cast<double>((x(k) + shift_(decisions_[k]) * h) * columns_(decisions_[k]));
        }
        return changed;
    }

    [[nodiscard]] Matrix<double> outcomes(Exact list, int h) const {
        for (Index k = 0; k < list.size(); ++k) {
            list(k) = (list(k) + outcome_shift_(k / list.rows()) * h) * objectives_(k / list.rows());
        }
        return detail::rows::cast<double>(list);
    }

    [[nodiscard]] Matrix<double> halfspaces(Exact list, int h) const {
        const Index q = objectives_.size();
        for (Index k = 0; k < list.rows() * q; ++k) {
            list(k % list.rows(), q) += list(k) * outcome_shift_(k / list.rows()) * h;
            list(k) /= objectives_(k / list.rows());
        }
        return detail::rows::cast<double>(detail::rows::normalized(list, q));
    }

    [[nodiscard]] Polyhedron<double> polyhedron(const Polyhedron<Rational>& set, int h) const {
        return !set.is_defined() ? Polyhedron<double>()
                                 : detail::trusted<double>({outcomes(set.vertices(), h), outcomes(set.directions(), 0),
                                                            outcomes(set.lines(), 0), halfspaces(set.facets(), h),
                                                            halfspaces(set.equations(), h)});
    }

    template <class Changed>
    [[nodiscard]] Changed summary(const Result<Rational>& result) const {
        Changed changed;
        changed.status = result.status;
        changed.image = polyhedron(result.image, 1);
        if (result.witness) {
            changed.witness =
                Witness<double>{decision(result.witness->x, 0), outcomes(result.witness->y.transpose(), 0).transpose()};
        }
        return changed;
    }

    Vector<Rational> rows_;
    Vector<Rational> columns_;
    Vector<Rational> objectives_;
    Vector<Rational> shift_;
    Vector<Rational> outcome_shift_;
    std::vector<Index> decisions_;
};

} // namespace verify_tests
