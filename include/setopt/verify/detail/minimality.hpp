#pragma once

// The paper's test of minimality (its Lemma 4.1), and the value that it needs. With phi_w(x) = min {w * y : y in F(x)},
// a decision is better than x if its value holds all vertices of F(x) + K, and lowers phi_w for the normal w of a
// facet. No phi_w can rise then, so one LP asks whether their sum can fall. It knows phi_w and the distances from the
// vertices only by tangents, which can make it find too much but never too little.

#include <setopt/polyhedron/detail/exact_hull.hpp>
#include <setopt/verify/detail/claim_checker.hpp>

#include <algorithm>
#include <optional>
#include <vector>

namespace setopt::detail::verification {

template <Number Field>
void require_optimum(const LpAnswer<Field>& found) {
    if (found.status != lp::Status::optimal) {
        throw NumericalError("an LP that must have an optimum appears to have none");
    }
}

/// The set of all outcomes, by growing the hull of those found until none lies beyond a side by more than this `share`
/// of each `unit`. In doubles it must have an interior, and no direction outside K.
template <Number Field>
Description<Field> find_outcomes(Outcomes<Field>& outcomes, const Vector<Field>& unit, double share) {
    const Index q = unit.size();
    ExactHull hull(q, outcomes.heartbeat());
    Vectors<Field> found;
    const auto add = [&](const Vector<Field>& y, int h, RayId passed) {
        found.push_back(row_of(homogenized<Field>(y.transpose(), h), 0));
        hull.add(in<Rational>(found.back()), passed);
    };
    for (Index k = 0; k < outcomes.map().generators.rows(); ++k) {
        add(in<Field>(row_of(outcomes.map().generators, k)), 0, {});
    }
    const LpAnswer<Field> first = outcomes.lowest(Vector<Field>::Zero(q), HUGE_VAL);
    require_optimum(first);
    add(first.y, 1, {});
    for (std::size_t k = 0; is_exact<Field> && k < hull.flat_sides().size();) {
        const Vector<Field> side = in<Field>(hull.flat_sides()[k]);
        const LpAnswer<Field> lowest = outcomes.lowest(side.head(q), 0);
        const bool passes = lowest.status == lp::Status::unbounded || lowest.value < side(q);
        if (passes) {
            add(lowest.y, lowest.status == lp::Status::unbounded ? 0 : 1, {});
        }
        k = passes ? 0 : k + 1;
    }
    for (std::vector<RayId>& open = hull.cone().newborn(); !open.empty();) {
        const RayId id = open.back();
        open.pop_back();
        const Vector<Field> side =
            hull.cone().is_alive(id) ? in<Field>(hull.side(id.slot)) : Vector<Field>::Zero(q + 1);
        const Vector<Field> w = side.head(q);
        if (const Field allowed = Field(share) * unit.dot(w.cwiseAbs()); !is_zero(largest_entry(w))) {
            const LpAnswer<Field> lowest = outcomes.lowest(w, approximate(allowed) / 2);
            if (is_exact<Field> && lowest.status == lp::Status::unbounded) {
                add(lowest.y, 0, id);
            } else if (require_optimum(lowest); lowest.value < side(q) - allowed) {
                add(lowest.y, 1, id);
            }
        }
    }

    Description<Field> value = no_lists<Field>(q);
    const auto append = [](Matrix<Field>& list, const Vector<Field>& row) {
        list.conservativeResize(list.rows() + 1, Eigen::NoChange);
        list.row(list.rows() - 1) = row.head(list.cols());
    };
    const std::vector<bool> is_extreme = hull.extreme_generators();
    for (std::size_t k = 0; k < found.size(); ++k) {
        if (is_zero(found[k](q)) || is_extreme[k]) {
            append(is_zero(found[k](q)) ? value.directions : value.vertices, found[k]);
        }
    }
    for (const RayId id : hull.cone().rays()) {
        if (const Vector<Field> side = in<Field>(hull.side(id.slot)); !is_zero(largest_entry(side.head(q)))) {
            append(value.facets, side);
        }
    }
    const Vectors<Rational> sides = hull.flat_sides();
    for (std::size_t k = 0; k < sides.size(); k += 2) {
        append(value.equations, in<Field>(sides[k]));
    }
    return value;
}

/// A decision whose value holds that of the fixed one, with an outcome that passes a facet by this share of the extent,
/// beyond what the rounding of the fixed one explains.
template <Number Field>
struct Rival {
    Vector<Field> x;
    Vector<Field> y;
    Field gain;
};

template <Number Field>
class MinimalityTest {
public:
    /// Vertex `anchor` of the value is the one most likely to pin the decision down. A rival must gain more than the
    /// `share` of each `unit`.
    MinimalityTest(Outcomes<Field>& outcomes, const Description<Field>& value, Index anchor, Vector<Field> unit,
                   double share)
        : outcomes_(outcomes), graph_(outcomes.graph()), value_(value), unit_(std::move(unit)), share_(share),
          x_(outcomes.decision()), vertex_order_(kd_order_of(value.vertices, graph_.q())),
          master_(build_master(row_of(value.vertices, anchor))) {
        Matrix<Field> normals = inequality_rows(value).leftCols(graph_.q());
        for (Index f = 0; f < normals.rows(); ++f) {
            normals.row(f) /= unit_.dot(row_of(normals, f).cwiseAbs());
        }
        for (const std::size_t f : kd_order_of<Field>(normals * unit_.asDiagonal(), graph_.q())) {
            const LpAnswer<Field> found = lowest(row_of(normals, static_cast<Index>(f)));
            add_cut(x_, found.slope, 0, std::ssize(facets_));
            facets_.push_back({row_of(normals, static_cast<Index>(f)), found.value, outcomes_.basis()});
        }
    }

    /// In doubles a rival is only a suspicion. The decision that was fixed is so again afterwards.
    std::optional<Rival<Field>> find() {
        try {
            std::optional<Rival<Field>> rival = search();
            outcomes_.fix(x_);
            return rival;
        } catch (const NumericalError&) {
            outcomes_.fix(x_);
            throw;
        }
    }

    /// The gains at many facets can add up to more than the share, though none reaches it. Then each is asked alone.
    std::optional<Rival<Field>> find_at_any_facet() {
        std::optional<Rival<Field>> rival = find();
        if (!rival || rival->y.size() == 0 || rival->gain > Field(share_)) {
            return rival;
        }
        rival.reset();
        for (Index f = 0; !rival && f < halfspace_count(); ++f) {
            master_->set_cost(Vector<Field>::Unit(theta(halfspace_count()), theta(f)));
            rival = find();
        }
        return rival;
    }

private:
    static constexpr Index most_rounds = 10'000;

    struct Support {
        Vector<Field> w;
        Field least;
        lp::Basis basis;
    };

    /// Rounding x moves a row by its `size` times that rounding. Near a sharp corner a rival gains a large multiple of
    /// this, and the row's multiplier tells how much.
    struct OwnRow {
        Bounds<Field> bounds;
        double size;
    };

    std::optional<Rival<Field>> search() {
        std::optional<Rival<Field>> rival;
        Vector<Field> point;
        for (Index round = 0; !rival && can_fall(); ++round) {
            const Vector<Field> last = std::exchange(point, master_->point());
            const Vector<Field> x = point(graph_.decisions);
            const bool is_stuck = !is_exact<Field> && (round > most_rounds || (round > 0 && point == last));
            outcomes_.fix(x);
            Rival<Field> best{x, {}, 0};
            if (is_stuck || (keeps_facets(point, best) && keeps_vertices(x))) {
                best.gain -= Field(excused_);
                rival = std::move(best);
            }
        }
        return rival;
    }

    [[nodiscard]] double allowed_error() const { return share_ / tolerance::far; }
    [[nodiscard]] Index halfspace_count() const { return value_.facets.rows() + 2 * value_.equations.rows(); }
    [[nodiscard]] Index theta(Index facet) const { return graph_.program.A.cols() + facet; }

    LpAnswer<Field> lowest(const Vector<Field>& w) {
        LpAnswer<Field> found = outcomes_.lowest(w, allowed_error());
        require_optimum(found);
        return found;
    }

    LpAnswer<Field> nearest(const Vector<Field>& y) {
        LpAnswer<Field> found = outcomes_.nearest(y, unit_, 0, allowed_error());
        require_optimum(found);
        return found;
    }

    /// One copy of the graph, which reaches the anchor, and a column for the change of each phi_w. A better decision
    /// has better ones next to x, so a limit on that change loses nothing.
    AuditedLp<Field> build_master(const Vector<Field>& anchor) {
        const Vector<Field> y = nearest(anchor).y;
        lp::Program<Field> program = graph_.program;
        for (Index i = 0; i < graph_.q(); ++i) {
            program.rows[graph_.outcome_row(i)] = Bounds<Field>::fixed(y(i) / graph_.outcome_unit(i));
            own_rows_.push_back({program.rows[graph_.outcome_row(i)],
                                 approximate(Field((unit_(i) + magnitude(y(i))) / graph_.outcome_unit(i)))});
        }
        const Index columns = theta(halfspace_count());
        program.A.conservativeResize(program.A.rows(), columns);
        program.columns.resize(static_cast<std::size_t>(columns), Bounds<Field>::between(-1, 0));
        program.objectives.resize(0, columns);
        AuditedLp<Field> lp = outcomes_.make_lp(program);
        Vector<Field> cost = Vector<Field>::Zero(columns);
        cost.tail(halfspace_count()).setOnes();
        lp->set_cost(cost);
        return lp;
    }

    /// x itself is feasible but for its rounding, and wider bounds can only make the master find more.
    void ease() {
        if (is_exact<Field> || ease_ > tolerance::loss) {
            throw NumericalError("the search for a better decision appears to have no optimum");
        }
        ease_ = std::max(tolerance::easing * ease_, tolerance::roundings * machine_epsilon);
        for (Index k = 0; k < std::ssize(own_rows_); ++k) {
            const auto& [bounds, size] = own_rows_[k];
            const Field give(ease_ * (1 + size));
            master_->set_row_bounds(
                graph_.outcome_row(k),
                {bounds.lower ? std::optional(*bounds.lower - give) : std::nullopt, *bounds.upper + give});
        }
    }

    /// Whether the sum falls by more than the share, and than the rounding of x can explain.
    bool can_fall() {
        while (master_.solve(share_ * tolerance::claim_share) != lp::Status::optimal) {
            ease();
        }
        double rounding = 0;
        for (std::size_t k = 0; share_ > 0 && k < own_rows_.size(); ++k) {
            rounding +=
                std::abs(approximate(master_->duals()(graph_.outcome_row(static_cast<Index>(k))))) * own_rows_[k].size;
        }
        excused_ = std::min(tolerance::roundings * machine_epsilon * rounding, tolerance::widest_excuse);
        return master_->value() < Field(master_.errors().first - share_ - excused_);
    }

    /// What rounding may have added to the value of an LP at x.
    [[nodiscard]] Field noise(const LpAnswer<Field>& found, const Vector<Field>& w, const Vector<Field>& x) const {
        if constexpr (is_exact<Field>) {
            return 0;
        } else {
            const double terms =
                w.cwiseProduct(found.y).cwiseAbs().sum() + found.slope.cwiseProduct(x).cwiseAbs().sum();
            return found.error + allowed_error() + tolerance::roundings * machine_epsilon * terms;
        }
    }

    /// Cuts the master's point off wherever it is too hopeful. A loss is seldom confined to a few facets, so a sample
    /// of them comes first.
    bool keeps_facets(const Vector<Field>& point, Rival<Field>& best) {
        constexpr std::size_t stride = 4;
        bool keeps = true;
        for (std::size_t pass = 0; pass < stride && keeps; ++pass) {
            for (std::size_t f = next_start_++ % stride; f < facets_.size(); f += stride) {
                outcomes_.start_near(facets_[f].basis);
                const LpAnswer<Field> found = lowest(facets_[f].w);
                facets_[f].basis = outcomes_.basis();
                const Field change = found.value - facets_[f].least;
                if (change > point(theta(static_cast<Index>(f))) + noise(found, facets_[f].w, best.x)) {
                    add_cut(best.x, found.slope, change, static_cast<Index>(f));
                    keeps = false;
                } else if (best.y.size() == 0 || -change > best.gain) {
                    best.y = found.y;
                    best.gain = -change;
                }
            }
        }
        return keeps;
    }

    bool keeps_vertices(const Vector<Field>& x) {
        if (own_distances_.empty()) {
            outcomes_.fix(x_);
            for (const std::size_t i : vertex_order_) {
                own_distances_.push_back(
                    is_exact<Field> ? Field(0) : nearest(row_of(value_.vertices, static_cast<Index>(i))).value);
            }
            outcomes_.fix(x);
        }
        const Vector<Field> prices = Vector<Field>::Ones(unit_.size()).cwiseQuotient(unit_);
        bool keeps = true;
        for (std::size_t k = 0; k < vertex_order_.size(); ++k) {
            const LpAnswer<Field> found = nearest(row_of(value_.vertices, static_cast<Index>(vertex_order_[k])));
            if (const Field loss = found.value - own_distances_[k]; loss > noise(found, prices, x)) {
                add_cut(x, found.slope, loss, std::nullopt);
                keeps = false;
            }
        }
        return keeps;
    }

    /// The tangent at x of a function that is `height` there is at most the facet's column, or else 0.
    void add_cut(const Vector<Field>& x, const Vector<Field>& slope, const Field& height, std::optional<Index> facet) {
        const Field size = is_zero(largest_entry(slope)) ? Field(1) : largest_entry(slope);
        const Field divisor = facet ? std::max<Field>(size, 1) : size;
        SparseVector<Field> row(theta(halfspace_count()));
        for (Index k = 0; k < x.size(); ++k) {
            if (!is_zero(slope(k))) {
                row.insert(graph_.decisions[k]) = slope(k) / divisor;
            }
        }
        if (facet) {
            row.insert(theta(*facet)) = -1 / divisor;
        }
        // Rounding must not cut off the decision itself.
        const auto bounds = Bounds<Field>::at_most(std::max<Field>(slope.dot(x) - height, slope.dot(x_)) / divisor);
        own_rows_.push_back({bounds, approximate(Field(slope.cwiseAbs().dot(x.cwiseAbs()) / divisor))});
        master_->add_row(row, bounds);
    }

    Outcomes<Field>& outcomes_;
    const Graph<Field>& graph_;
    const Description<Field>& value_;
    Vector<Field> unit_;
    double share_;
    Vector<Field> x_;
    std::vector<std::size_t> vertex_order_;
    std::vector<OwnRow> own_rows_; ///< those of the anchor, and then the cuts
    double ease_ = 0;

    double excused_ = 0;
    AuditedLp<Field> master_;
    std::vector<Support> facets_;
    std::vector<Field> own_distances_; ///< of the listed vertices from the true value
    std::size_t next_start_ = 0;
};

} // namespace setopt::detail::verification
