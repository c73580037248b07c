#pragma once

// The inner half of Benders' method. The answers of all blocks at one x form a point that keeps all rows but perhaps
// the linking ones. So does any mixture of such points. The best one that keeps the linking rows too is feasible, and
// gives an upper bound, as in Dantzig and Wolfe's method.

#include <setopt/core/detail/compensated.hpp>
#include <setopt/vector/detail/image.hpp>
#include <setopt/vector/detail/oracle/scalar_lp.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace setopt::detail {

class Mixture {
public:
    struct Point {
        Vector<double> x;
        Vector<double> y; ///< the objectives, and then the linking rows
        std::vector<Indexed<double>> u;
        double error = 0;
        int idle = 0;         ///< points added since it was last part of the best mixture
        bool is_kept = false; ///< it was part of an answer, and marks a part of the image
    };

    Mixture(std::vector<Bounds<double>> linking_bounds, const Workspace<double>& space)
        : prices(Vector<double>::Zero(std::ssize(linking_bounds))), bounds_(std::move(linking_bounds)), space_(space) {}

    std::vector<Point> points;

    // These describe the last `minimize`.

    double value = HUGE_VAL; ///< infinite if no mixture keeps the linking rows
    Vector<double> x;        ///< of the best mixture, or of the one that comes nearest
    Vector<double> y;
    Vector<double> prices; ///< the weights that the linking rows have there

    /// A point is large, so one that has long been of no use is dropped.
    void add(Point point) {
        const int patience = bounds_.empty() ? 0 : 30;
        erase_where(points, [&](const Point& old) { return !old.is_kept && old.idle > patience; });
        for (Point& old : points) {
            ++old.idle;
        }
        points.push_back(std::move(point));
        points.back().idle = 1;
    }

    /// There must be a point.
    void minimize(const Vector<double>& w) {
        Vector<double> costs(std::ssize(points));
        std::ranges::transform(points, costs.begin(), [&](const Point& own) { return w.dot(own.y.head(w.size())); });
        const bool is_feasible = solve(costs, false);
        if (!is_feasible && !solve(Vector<double>::Zero(costs.size()), true)) {
            throw NumericalError("no mixture of points comes nearest to the linking rows");
        }
        value = is_feasible ? costs.dot(shares_) : HUGE_VAL;
        x = Vector<double>::Zero(points.front().x.size());
        y = Vector<double>::Zero(points.front().y.size());
        for (Index k = 0; k < shares_.size(); ++k) {
            x += shares_(k) * points[k].x;
            y += shares_(k) * points[k].y;
            points[k].idle = shares_(k) > 0 ? 0 : points[k].idle;
        }
    }

    /// The mean x of the best mixture and of the earlier answers that are as good.
    [[nodiscard]] Vector<double> middle_of_ties(const Vector<double>& w) const {
        Vector<double> sum = Vector<double>::Zero(x.size());
        int count = 0;
        for (const Point& answer : answers_) {
            if (w.dot(answer.y) <= value + tolerance::cut * w.cwiseAbs().dot(answer.y.cwiseAbs())) {
                sum += answer.x;
                ++count;
            }
        }
        return count > 1 ? Vector<double>(sum / count) : x;
    }

    /// The points of the best mixture are never dropped.
    void keep() {
        for (Index k = 0; k < shares_.size(); ++k) {
            points[k].is_kept = points[k].is_kept || shares_(k) > 0;
        }
    }

    /// The best mixture, which must be feasible.
    ImagePoint<double> take(const Vector<double>& w) {
        keep();
        Vector<double> u = Vector<double>::Zero(space_.form.column_count());
        double error = 0;
        for (Index k = 0; k < shares_.size(); ++k) {
            error += shares_(k) * points[k].error;
            for (std::size_t i = 0; shares_(k) > 0 && i < points[k].u.size(); ++i) {
                u(points[k].u[i].index) += shares_(k) * points[k].u[i].value;
            }
        }
        ImagePoint<double> point{Vector<double>(w.size()), {}, w};
        std::vector<Compensated> sums(static_cast<std::size_t>(w.size()));
        Vector<double> terms = Vector<double>::Zero(w.size());
        for (Index j = 0; j < u.size(); ++j) {
            if (u(j) != 0) {
                point.u.push_back({j, u(j)});
                terms += (space_.form.program.objectives.col(j) * u(j)).cwiseAbs();
                for (Index i = 0; i < w.size(); ++i) {
                    sums[i].add_product({space_.form.program.objectives(i, j)}, {u(j)});
                }
            }
        }
        std::ranges::transform(sums, point.y.begin(), [](const Compensated& sum) { return sum.value(); });
        point.error = error + tolerance::lp_roundings * machine_epsilon * largest_entry(terms);
        answers_.push_back({x, point.y, {}});
        return point;
    }

private:
    /// Finds the shares. If it `is_elastic`, it minimizes by how much the linking rows are broken.
    bool solve(const Vector<double>& costs, bool is_elastic) {
        const Index d = std::ssize(bounds_);
        const Index count = costs.size();
        // The points differ by little, so the rows hold their differences from the newest.
        Matrix<double> A = Matrix<double>::Zero(d + 1, count + (is_elastic ? 2 * d : 0));
        const Vector<double> origin = points.back().y.tail(d);
        for (Index k = 0; k < count; ++k) {
            A.col(k) << points[k].y.tail(d) - origin, 1;
        }
        const Vector<double> sizes =
            origin.cwiseAbs().cwiseMax(A.topRows(d).cwiseAbs().rowwise().maxCoeff()).cwiseMax(1);
        A.topRows(d) = sizes.cwiseInverse().asDiagonal() * A.topRows(d);
        Vector<double> cost = Vector<double>::Ones(A.cols());
        const double cost_size = std::max(costs.maxCoeff() - costs.minCoeff(), std::numeric_limits<double>::min());
        cost.head(count) = (costs.array() - costs.minCoeff()) / cost_size;
        if (is_elastic) {
            A.block(0, count, d, 2 * d) << Matrix<double>::Identity(d, d), -Matrix<double>::Identity(d, d);
        }
        lp::Program<double> program{A.sparseView(), bounds_,
                                    std::vector(static_cast<std::size_t>(A.cols()), Bounds<double>::at_least(0)),
                                    Matrix<double>(0, A.cols())};
        for_each_bound(program.rows, [&](Index i, double& bound) { bound = (bound - origin(i)) / sizes(i); });
        program.rows.push_back(Bounds<double>::fixed(1));
        ScalarLp<double> lp(program, space_);
        lp.set_cost(cost);
        if (lp.solve_roughly() != lp::Status::optimal) {
            return false;
        }
        lp.certify(tolerance::cut);
        shares_ = lp.point().head(count).cwiseMax(0);
        prices = lp.duals().head(d).cwiseQuotient(sizes) * -(is_elastic ? 1 : cost_size);
        return true;
    }

    std::vector<Bounds<double>> bounds_;
    const Workspace<double> space_;
    Vector<double> shares_;
    std::vector<Point> answers_; ///< without their u
};

} // namespace setopt::detail
