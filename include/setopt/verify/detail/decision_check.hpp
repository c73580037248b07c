#pragma once

#include <setopt/core/detail/vectors.hpp>
#include <setopt/set/result.hpp>
#include <setopt/verify/detail/audit.hpp>
#include <setopt/verify/detail/found_outcomes.hpp>
#include <setopt/verify/detail/minimality.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail::verification {

/// The claims about one decision or direction of a solution.
template <Number Scalar>
class DecisionCheck {
public:
    /// `checker` works on F for a decision, and on the recession map G for a direction. `common` works on G(0).
    DecisionCheck(const Audit<Scalar>& audit, ClaimChecker<Scalar>& checker, ClaimChecker<Scalar>& common, int worker)
        : audit_(audit), checker_(checker), common_(common), worker_(worker) {}

    /// `h` is 1 for a decision and 0 for a direction. Without a `gap` it is not claimed to be minimal.
    void run(const Minimizer<Scalar>& item, int h, std::optional<double> gap) {
        fix(item.x, h);
        gap_ = gap.value_or(0);
        if (item.value.is_defined()) {
            take(claimed_lists(value_name(), item.value, audit_.image().q()));
            check_value(*value_);
        } else if (gap) {
            find_value(gap_ / 4);
        }
        if (gap) {
            generators_ = reached_generators();
            check_minimal();
        }
    }

    /// Computes the whole value, and checks nothing.
    void run_again(const Minimizer<Scalar>& item, int h) {
        fix(item.x, h);
        find_value(0);
        generators_ = reached_generators();
    }

    /// After `run` or `run_again`: generators (y, h) of the value, with all vertices of the image that lie in it.
    [[nodiscard]] Matrix<Scalar> take_generators() { return std::move(generators_); }

private:
    /// The value of a direction grows with its length.
    [[nodiscard]] Vector<Scalar> unit_of(const Vector<Scalar>& direction) const {
        const Graph<Scalar>& graph = audit_.map().template graph<Scalar>();
        return graph.outcome_units() * largest_entry(graph.own_decision(direction));
    }

    [[nodiscard]] std::string value_name() const { return "the value of " + name_; }

    void fix(const Vector<Scalar>& x, int h) {
        h_ = h;
        name_ = (h == 0 ? "the direction x = " : "x = ") + text(x);
        if (const std::optional<Vector<Scalar>> nearest = checker_.fix(x, audit_.decision_tolerance())) {
            refute<Scalar>(Claim::feasibility,
                           name_ + " is infeasible; the nearest that is feasible is " + text(*nearest), {x, {}});
        }
        least_ = {audit_.image().allowance.accuracy, h == 1 ? audit_.image().allowance.unit : unit_of(x)};
    }

    void take(Description<Scalar> lists) { value_.emplace(Claim::value, value_name(), std::move(lists), least_); }

    /// Computes the value to within the relative error `depth`, or to the result's accuracy.
    void find_value(double depth) {
        // Rounded points of a flat set span a thin hull, whose facets do not reveal missing points.
        if (audit_.map().has_interior && checker_.confirms_roughly([&](auto& rough) {
                take(find_outcomes(rough, least_.unit, std::max(depth, least_.accuracy * tolerance::claim_share)));
                return true;
            })) {
            return;
        }
        const Description<Rational> exact = find_outcomes(checker_.exact(), in<Rational>(least_.unit), depth);
        take({in<Scalar>(exact.vertices), in<Scalar>(exact.directions), in<Scalar>(exact.lines),
              in<Scalar>(exact.facets), in<Scalar>(exact.equations)});
    }

    /// Also marks the vertices of the image that the decision reaches, which is far quicker by blocks than by one LP.
    Matrix<Scalar> reached_generators() {
        const Index q = value_->q();
        Matrix<Scalar> rows = generator_rows(value_->user);
        rows.col(q) *= Scalar(h_);
        rows = without_residues(rows, value_->allowance);
        const Matrix<Scalar>& corners = audit_.image().user.vertices;
        const Matrix<Scalar>& facets = value_->own.facets;
        const Scalar least = -2 * Scalar(gap_ + value_->allowance.accuracy);
        for (Index i = 0; h_ == 1 && facets.rows() > 0 && i < corners.rows(); ++i) {
            if (gap_ == 0 && audit_.is_reached[i]) {
                continue;
            }
            const Vector<Scalar> y = row_of(corners, i);
            const Vector<Scalar> slacks = facets.leftCols(q) * value_->to_own(y, 1) - facets.col(q);
            if (slacks.minCoeff() < least) {
                continue;
            }
            Vector<Scalar> hint = Vector<Scalar>::Zero(q);
            for (Index f = 0; f < slacks.size(); ++f) {
                hint += slacks(f) <= -least ? Vector<Scalar>(row_of(facets, f).head(q)) : Vector<Scalar>::Zero(q);
            }
            if (checker_.reaches(y, least_.unit, least_.accuracy, hint.cwiseQuotient(value_->allowance.unit))) {
                audit_.is_reached[i] = true;
                rows = gap_ > 0 ? rows::stack(rows, homogenized<Scalar>(y.transpose(), 1)) : rows;
            }
        }
        return rows;
    }

    void check_value(const ClaimedSet<Scalar>& value) {
        const SolidView<Scalar> solid(value);
        ListCheck<Scalar> lists(solid.get(), audit_.scheduler().heartbeat(worker_));
        const StatedGap<Scalar> stated_gap{Vector<Scalar>::Zero(value.q()), 0, value.allowance.unit * Scalar(gap_)};
        check_flat(value, stated_gap, checker_);
        std::vector<double> depths(static_cast<std::size_t>(value.own.facets.rows()));
        for (const std::size_t f : kd_order_of(value.own.facets, value.q())) {
            depths[f] = facet_depth(value, static_cast<Index>(f), stated_gap, checker_);
        }
        for (const Vector<Rational>& side : lists.uncovered_sides(depths)) {
            check_side(solid.get(), side, stated_gap, checker_);
            lists.check_enclosed(side);
        }
        RedundancyCheck<Scalar>(lists, audit_.scheduler()).run();
        for (const std::size_t i : kd_order_of(value.own.vertices, value.q())) {
            check_vertex_reached(value, static_cast<Index>(i), lists.incidence().facets_at[i], checker_);
        }
        check_directions_reached(value, common_);
    }

    [[nodiscard]] double share() const { return std::max(audit_.allowed_gain(), value_->allowance.accuracy); }

    template <Number Field>
    std::optional<Rival<Field>> rival_of(const Description<Field>& lists, Index anchor,
                                         Outcomes<Field>& outcomes) const {
        const Vector<Field> y = row_of(lists.vertices, anchor);
        const Vector<Field> unit = in<Field>(value_->allowance.unit);
        const lp::Basis start = h_ == 1 ? outcomes.basis_at(y, unit, neighbours_of(y), audit_.landmarks) : lp::Basis();
        return MinimalityTest<Field>(outcomes, lists, {unit, share(), gap_, anchor, start}).find();
    }

    /// The vertices of the image that are nearest to y, other than y itself.
    template <Number Field>
    [[nodiscard]] Vectors<Field> neighbours_of(const Vector<Field>& y) const {
        const ClaimedSet<Scalar>& image = audit_.image();
        const Vector<double> own = converted(image.to_own(in<Scalar>(y), 1), tame<Scalar>);
        const Vector<double> distances =
            (converted(image.own.vertices, tame<Scalar>).rowwise() - own.transpose()).rowwise().norm();
        std::vector<Index> order =
            sorted_indices(distances.size(), [&](Index i, Index k) { return distances(i) < distances(k); });
        erase_where(order, [&](Index i) { return distances(i) <= tolerance::claim; });
        order.resize(std::min<std::size_t>(order.size(), 16 * image.q()));
        Vectors<Field> neighbours;
        for (const Index i : order) {
            neighbours.push_back(in<Field>(image.generator(i)));
        }
        return neighbours;
    }

    /// Whether doubles confirm minimality, with the value as far as it is known.
    bool is_roughly_minimal() {
        bool has_answer = false;
        const auto is_confirmed_from = [&](Index vertex) {
            return checker_.confirms_roughly([&](auto& rough) {
                const auto suspect = rival_of(value_->user, vertex, rough);
                has_answer = true;
                suspected_gain_ = suspect ? suspect->gain : 0;
                return !suspect;
            });
        };
        // The LP can fail at a sharp vertex. Trying another anchor is far cheaper than rationals.
        const Index count = value_->user.vertices.rows();
        return is_confirmed_from(anchor()) ||
               (!has_answer && count > 1 && is_confirmed_from((anchor() + count / 2) % count));
    }

    void check_minimal() {
        if (value_->user.facets.rows() + value_->user.equations.rows() == 0 || is_near_to_image() ||
            is_roughly_minimal()) {
            return;
        }
        // An approximate value uses up part of the gap, and a rival need not keep the outcomes that it omits.
        for (double depth = gap_ / 16; !is_exact<Scalar> && depth > share(); depth /= 256) {
            find_value(depth);
            if (is_roughly_minimal()) {
                return;
            }
        }
        Outcomes<Rational>& outcomes = checker_.exact();
        const std::optional<Rival<Rational>> rival = exact_rival();
        if (!rival) {
            if (suspected_gain_ > tolerance::widest_excuse && audit_.map().has_rounded_data) {
                audit_.scheduler().leave_open(name_ +
                                              " is a minimizer only thanks to the rounding of the problem's numbers");
            }
            return;
        }

        // A decision outside the domain has been moved, and is no longer the one printed.
        const bool is_as_printed = audit_.map().takes_decisions_as_printed && !checker_.has_moved_decision();
        if constexpr (!is_exact<Scalar>) {
            if (!is_as_printed && is_rounding_of_minimizer(rival->x)) {
                return;
            }
        }

        const Witness<Scalar> witness{in<Scalar>(outcomes.graph().user_decision(rival->x)), in<Scalar>(rival->y)};
        const std::string finding =
            ": the value of " + text(witness.x) + " holds all of its value, and also " + text(witness.y);
        if (is_exact<Scalar> || is_as_printed || rival->gain > Rational(std::max(share(), tolerance::clear_gain))) {
            refute(Claim::minimality,
                   name_ + " is no minimizer" + (gap_ > 0 ? " to the gap " + text(gap_) : "") + finding, witness);
        }
        audit_.scheduler().leave_open(name_ + " may be the rounding of a minimizer, or none" + finding);
    }

    /// The value of any decision lies in the image, so a value within the gap of the confirmed image is near-minimal.
    [[nodiscard]] bool is_near_to_image() const {
        const std::optional<StatedGap<Scalar>> stated_gap = audit_.stated_gap();
        const Description<Scalar>& image = audit_.image().user;
        const Index q = value_->q();
        const Matrix<Scalar> rays = rows::with_both_senses(image.directions, image.lines);
        const Matrix<Scalar> halfspaces = rows::with_both_senses(value_->user.facets, value_->user.equations);
        if (gap_ == 0 || !stated_gap || !is_zero(stated_gap->stretch) || image.vertices.rows() == 0) {
            return false;
        }
        return std::ranges::all_of(first_indices(halfspaces.rows()), [&](Index f) {
            const Vector<Scalar> w = row_of(halfspaces, f).head(q);
            const Scalar least = (image.vertices * w).minCoeff() - stated_gap->shift.dot(w);
            return (rays.rows() == 0 || (rays * w).minCoeff() >= 0) &&
                   halfspaces(f, q) - least <= Scalar(gap_) * value_->allowance.along(w);
        });
    }

    /// Rounding can move a minimizer off a sharp vertex, where a rival beats it by far. So two decisions that differ
    /// from it only in the last digits are tested too: the best one for the anchor, and the one towards the rival.
    bool is_rounding_of_minimizer(const Vector<Rational>& rival) requires(!is_exact<Scalar>) {
        Outcomes<Rational>& outcomes = checker_.exact();
        const Vector<Rational> printed = outcomes.decision();
        const auto has_moved_to_minimizer = [&] { return outcomes.decision() != printed && !exact_rival(); };
        outcomes.move_within(tolerance::cancellation, in<Rational>(weight_at(value_->generator(anchor()))));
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

    /// Looks for a rival in rationals. It must contain the true value, not just a rounded or approximate one.
    std::optional<Rival<Rational>> exact_rival() {
        Outcomes<Rational>& outcomes = checker_.exact();
        if constexpr (is_exact<Scalar>) {
            // With the whole value the test can only find fewer rivals.
            if (auto rival = rival_of(value_->user, anchor(), outcomes); !rival || gap_ == 0) {
                return rival;
            }
        }
        const Description<Rational> exact = find_outcomes(outcomes, in<Rational>(value_->allowance.unit), 0);
        const Index own =
            nearest_row(converted(exact.vertices, tame<Rational>), converted(value_->generator(anchor()), tame<Scalar>),
                        converted(value_->allowance.unit, tame<Scalar>));
        return rival_of(exact, own, outcomes);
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

    /// The vertex of the value that is nearest to one of the image.
    [[nodiscard]] Index anchor() const {
        const ClaimedSet<Scalar>& value = *value_;
        const ClaimedSet<Scalar>& image = audit_.image();
        const Matrix<double> corners = converted(image.own.vertices, tame<Scalar>);
        Vector<double> distances = Vector<double>::Zero(value.user.vertices.rows());
        for (Index i = 0; i < distances.size() && corners.rows() > 0 && h_ == 1; ++i) {
            const Vector<double> point = converted(image.to_own(row_of(value.user.vertices, i), 1), tame<Scalar>);
            distances(i) = (corners.rowwise() - point.transpose()).rowwise().squaredNorm().minCoeff();
        }
        return std::ranges::min_element(distances) - distances.begin();
    }

    /// Drops directions that are only rounding errors: normalized, they could point anywhere.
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
    int h_ = 1;
    double gap_ = 0;
    Allowance<Scalar> least_;
    std::optional<ClaimedSet<Scalar>> value_;
    Matrix<Scalar> generators_;
    double suspected_gain_ = 0; ///< the improvement that doubles found
};

} // namespace setopt::detail::verification
