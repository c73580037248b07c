#pragma once

#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>
#include <setopt/verify/detail/attainment.hpp>
#include <setopt/verify/detail/audit.hpp>
#include <setopt/verify/detail/minimality.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

namespace setopt::detail::verification {

/// The claims about one decision or direction of a solution.
template <Number Scalar>
class DecisionCheck {
public:
    /// `checker` is of F for a decision, and of G for a direction. `common` is of G at 0.
    DecisionCheck(const Audit<Scalar>& audit, ClaimChecker<Scalar>& checker, ClaimChecker<Scalar>& common, int worker)
        : audit_(audit), checker_(checker), common_(common), worker_(worker) {}

    /// `h` is 1 for a decision and 0 for a direction. Returns the generators of its value, as rows (y, h).
    Matrix<Scalar> run(const Minimizer<Scalar>& item, int h, bool is_claimed_minimal) {
        name_ = (h == 0 ? "the direction x = " : "x = ") + text(item.x);
        if (const std::optional<Vector<Scalar>> nearest = checker_.fix(item.x, audit_.decision_tolerance())) {
            refute<Scalar>(Claim::feasibility,
                           name_ + " is infeasible; the nearest that is feasible is " + text(*nearest), {item.x, {}});
        }
        const Index q = audit_.image().q();
        if (!is_claimed_minimal && !item.value.is_defined()) {
            return Matrix<Scalar>(0, q + 1);
        }
        const Allowance<Scalar> least{audit_.image().allowance.accuracy,
                                      h == 1 ? audit_.image().allowance.unit : unit_of(item.x)};
        const std::string name = "the value of " + name_;
        const bool is_given = item.value.is_defined();
        const ClaimedSet<Scalar> value(Claim::value, name,
                                       is_given ? claimed_lists(name, item.value, q) : find_value(least), least);
        if (is_given) {
            check_value(value);
        }
        if (is_claimed_minimal) {
            check_minimal(value, h == 0 ? 0 : nearest_to_a_corner(value));
        }
        Matrix<Scalar> rows = generator_rows(value.user);
        rows.col(q) *= Scalar(h);
        return without_residues(rows, value.allowance);
    }

private:
    /// The value of a direction grows with its length.
    [[nodiscard]] Vector<Scalar> unit_of(const Vector<Scalar>& direction) const {
        const Graph<Scalar>& graph = audit_.map().template graph<Scalar>();
        return graph.outcome_units() * largest_entry(graph.own_decision(direction));
    }

    Description<Scalar> find_value(const Allowance<Scalar>& allowance) {
        Description<Scalar> value;
        // The hull of the rounded points of a flat set is a sliver, whose sides do not show what is missing.
        if (audit_.map().has_interior && checker_.confirms_roughly([&](auto& rough) {
                value = find_outcomes(rough, allowance.unit, allowance.accuracy * tolerance::claim_share);
                return true;
            })) {
            return value;
        }
        const Description<Rational> exact = find_outcomes(checker_.exact(), in<Rational>(allowance.unit), 0);
        return {in<Scalar>(exact.vertices), in<Scalar>(exact.directions), in<Scalar>(exact.lines),
                in<Scalar>(exact.facets), in<Scalar>(exact.equations)};
    }

    void check_value(const ClaimedSet<Scalar>& value) {
        const SolidView<Scalar> solid(value);
        ListCheck<Scalar> lists(solid.get(), audit_.scheduler().heartbeat(worker_));
        check_flat(value, checker_);
        const auto none = Leeway<Scalar>::none(value.q());
        std::vector<double> depths(static_cast<std::size_t>(value.own.facets.rows()));
        for (const std::size_t f : kd_order_of(value.own.facets, value.q())) {
            depths[f] = facet_depth(value, static_cast<Index>(f), none, checker_);
        }
        for (const Vector<Rational>& side : lists.uncovered_sides(depths)) {
            check_side(solid.get(), side, none, checker_);
            lists.check_enclosed(side);
        }
        RedundancyCheck<Scalar>(lists, audit_.scheduler()).run();
        for (const std::size_t i : kd_order_of(value.own.vertices, value.q())) {
            check_vertex_reached(value, static_cast<Index>(i), checker_);
        }
        check_directions_reached(value, common_);
    }

    void check_minimal(const ClaimedSet<Scalar>& value, Index anchor) {
        const double share = std::max(audit_.allowed_gain(), value.allowance.accuracy);
        double suspected_gain = 0;
        bool has_answer = false;
        const auto is_confirmed_from = [&](Index vertex) {
            return checker_.confirms_roughly([&](auto& rough) {
                const auto suspect =
                    MinimalityTest(rough, value.user, vertex, value.allowance.unit, share).find_at_any_facet();
                has_answer = true;
                suspected_gain = suspect ? suspect->gain : 0;
                return !suspect;
            });
        };
        // The LP can fail at a sharp corner. Another anchor costs far less than rationals do.
        const Index count = value.user.vertices.rows();
        if (is_confirmed_from(anchor) ||
            (!has_answer && count > 1 && is_confirmed_from((anchor + count / 2) % count))) {
            return;
        }
        Outcomes<Rational>& outcomes = checker_.exact();
        const std::optional<Rival<Rational>> rival = exact_rival(value, anchor, share);
        if (!rival) {
            if (suspected_gain > tolerance::widest_excuse && audit_.map().has_rounded_data) {
                audit_.scheduler().leave_open(name_ +
                                              " is a minimizer only thanks to the rounding of the problem's numbers");
            }
            return;
        }

        if constexpr (!is_exact<Scalar>) {
            if (is_rounding_of_minimizer(value, anchor, share, rival->x)) {
                return;
            }
        }

        const Witness<Scalar> witness{in<Scalar>(outcomes.graph().user_decision(rival->x)), in<Scalar>(rival->y)};
        const std::string finding =
            ": the value of " + text(witness.x) + " holds all of its value, and also " + text(witness.y);
        if (is_exact<Scalar> || rival->gain > Rational(std::max(share, tolerance::clear_gain))) {
            refute(Claim::minimality, name_ + " is no minimizer" + finding, witness);
        }
        audit_.scheduler().leave_open(name_ + " may be the rounding of a minimizer, or none" + finding);
    }

    /// Off a sharp corner by its rounding, a minimizer can be beaten by far. Then two decisions that differ from it
    /// only in the last digits are asked: the best for the anchor, and the one towards the rival.
    bool is_rounding_of_minimizer(const ClaimedSet<Scalar>& value, Index anchor, double share,
                                  const Vector<Rational>& rival) requires(!is_exact<Scalar>) {
        Outcomes<Rational>& outcomes = checker_.exact();
        const Vector<Rational> printed = outcomes.decision();
        const auto has_moved_to_minimizer = [&] {
            return outcomes.decision() != printed && !exact_rival(value, anchor, share);
        };
        outcomes.move_within(tolerance::cancellation, in<Rational>(weight_at(value.generator(anchor))));
        if (has_moved_to_minimizer()) {
            return true;
        }
        Rational step = 1;
        for (Index k = 0; k < printed.size(); ++k) {
            if (rival(k) != printed(k)) {
                step = std::min(step, Rational(tolerance::cancellation) * abs(printed(k) / (rival(k) - printed(k))));
            }
        }
        outcomes.fix(printed + step * (rival - printed));
        return has_moved_to_minimizer();
    }

    /// It must hold the true value, which a rounded list is not.
    std::optional<Rival<Rational>> exact_rival(const ClaimedSet<Scalar>& value, Index anchor, double share) {
        Outcomes<Rational>& outcomes = checker_.exact();
        const Vector<Rational> unit = in<Rational>(value.allowance.unit);
        if constexpr (is_exact<Scalar>) {
            return MinimalityTest(outcomes, value.user, anchor, unit, share).find();
        } else {
            const Description<Rational> exact = find_outcomes(outcomes, unit, 0);
            const Index own = nearest_row(in<double>(exact.vertices), value.generator(anchor), value.allowance.unit);
            return MinimalityTest(outcomes, exact, own, unit, share).find();
        }
    }

    /// The sum of the image's normals at y.
    [[nodiscard]] Vector<double> weight_at(const Vector<double>& y) const requires(!is_exact<Scalar>) {
        const ClaimedSet<double>& image = audit_.image();
        const Vector<double> own = image.to_own(y, 1);
        Vector<double> w = Vector<double>::Zero(y.size());
        for (Index f = 0; f < image.own.facets.rows(); ++f) {
            const Vector<double> facet = row_of(image.own.facets, f);
            if (own.dot(facet.head(y.size())) - facet(y.size()) <= tolerance::incidence / tolerance::roundings) {
                w += facet.head(y.size());
            }
        }
        return w.cwiseQuotient(image.allowance.unit);
    }

    static Index nearest_row(const Matrix<double>& rows, const Vector<double>& y, const Vector<double>& unit) {
        Index nearest = 0;
        ((rows.rowwise() - y.transpose()) * unit.cwiseInverse().asDiagonal())
            .rowwise()
            .squaredNorm()
            .minCoeff(&nearest);
        return nearest;
    }

    /// The vertex of a value that is nearest to one of the image.
    [[nodiscard]] Index nearest_to_a_corner(const ClaimedSet<Scalar>& value) const {
        const ClaimedSet<Scalar>& image = audit_.image();
        const Matrix<double> corners = converted(image.own.vertices, tame<Scalar>);
        Vector<double> distances = Vector<double>::Zero(value.user.vertices.rows());
        for (Index i = 0; i < distances.size() && corners.rows() > 0; ++i) {
            const Vector<double> point = converted(image.to_own(row_of(value.user.vertices, i), 1), tame<Scalar>);
            distances(i) = (corners.rowwise() - point.transpose()).rowwise().squaredNorm().minCoeff();
        }
        return std::ranges::min_element(distances) - distances.begin();
    }

    /// A direction that is only rounding would be scaled up into any direction at all.
    static Matrix<Scalar> without_residues(const Matrix<Scalar>& rows, const Allowance<Scalar>& allowance) {
        const Index q = allowance.unit.size();
        std::vector<Index> useful;
        for (Index i = 0; i < rows.rows(); ++i) {
            const auto size = largest_entry(row_of(rows, i).head(q).cwiseQuotient(allowance.unit));
            const bool is_normalized = largest_entry(row_of(rows, i)) == 1;
            if (!is_zero(rows(i, q)) || is_normalized || size > tolerance::of<Scalar>(allowance.accuracy)) {
                useful.push_back(i);
            }
        }
        return rows::select(rows, useful);
    }

    const Audit<Scalar>& audit_;
    ClaimChecker<Scalar>& checker_;
    ClaimChecker<Scalar>& common_;
    int worker_;
    std::string name_;
};

template <Number Scalar>
class SetAudit {
public:
    SetAudit(const SetProblem<Scalar>& problem, const SetResult<Scalar>& result, Scheduler& scheduler)
        : result_(result), audit_(problem.relaxation(), result, problem.decisions(), scheduler),
          size_(std::ssize(problem.decisions())) {}

    void run() const {
        if (!audit_.check_feasibility(!result_.minimizers.empty() || !result_.directions.empty())) {
            return;
        }
        if (result_.status == Status::unbounded || result_.status == Status::no_solution) {
            audit_.check_witness();
        }
        if (result_.status == Status::unbounded) {
            return;
        }
        audit_.check_image_whole();
        audit_.check_vertices_reached();
        audit_.check_directions_reached();
        if (result_.status != Status::no_solution) {
            check_solution();
        }
    }

private:
    void check_solution() const {
        const bool is_stopped = result_.status == Status::stopped;
        if (is_stopped && !result_.proven.empty()) {
            expect_count<Scalar>("proven", "entries", std::ssize(result_.proven), std::ssize(result_.minimizers));
        }
        for (const Minimizer<Scalar>& item : result_.minimizers) {
            expect_vector("a decision of the solution", item.x, size_);
        }
        for (const Minimizer<Scalar>& direction : result_.directions) {
            expect_vector("a direction of the solution", direction.x, size_);
            if (is_zero(largest_entry(direction.x))) {
                refute<Scalar>(Claim::feasibility, "a direction of the solution is 0", {direction.x, {}});
            }
        }
        const std::size_t points = result_.minimizers.size();
        std::vector<Matrix<Scalar>> generated(points + result_.directions.size());
        Scheduler& scheduler = audit_.scheduler();
        scheduler.share(Phase::minimizers, generated.size(), 1, [&](int worker, const Scheduler::Items& items) {
            ClaimChecker<Scalar> of_points(audit_.map(), scheduler, worker);
            ClaimChecker<Scalar> of_directions(audit_.recession(), scheduler, worker);
            // Every value has the recession cone G(0) + K.
            ClaimChecker<Scalar> common(audit_.recession(), scheduler, worker);
            common.fix(Vector<Scalar>::Zero(size_), audit_.decision_tolerance());
            items([&](std::size_t k) {
                const bool is_point = k < points;
                const bool is_claimed_minimal =
                    !is_point || !is_stopped || (!result_.proven.empty() && result_.proven[k]);
                generated[k] = DecisionCheck<Scalar>(audit_, is_point ? of_points : of_directions, common, worker)
                                   .run(is_point ? result_.minimizers[k] : result_.directions[k - points],
                                        is_point ? 1 : 0, is_claimed_minimal);
            });
        });
        if (!is_stopped) {
            AttainmentCheck<Scalar>(audit_.image(), audit_.map(), generated).run();
        }
    }

    const SetResult<Scalar>& result_;
    Audit<Scalar> audit_;
    Index size_;
};

} // namespace setopt::detail::verification
