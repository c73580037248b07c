#pragma once

// The front where some objective depends on a continuous variable. For each cell, a MILP looks for the outcome that
// lies deepest below the ceilings:
//
//     there is none                the cell is closed;
//     it lies in no known slice    its integers give a new one;
//     it lies in a known slice     that one's ceiling is too high, and the cell is split along one of its kinks.
//
// A slice's own outcomes would split cells down to its facets, so a no-good cut keeps them out where there is one.
// Under an epsilon, all outcomes are moved by it before they are held against the slices.

#include <setopt/vector/detail/integer/mixed/cell.hpp>
#include <setopt/vector/detail/integer/mixed/frame.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// All that a checkpoint holds of the search.
template <Number Scalar>
struct SliceUnion {
    Frame<Scalar> frame;
    Vector<Scalar> shift; ///< epsilon * c, as a direction in the frame
    std::vector<Slice<Scalar>> slices;
    std::vector<Cell<Scalar>> open;
    double missed = 0;      ///< how far the closed cells may reach below the slices
    double slice_error = 0; ///< how far their lists may be off
};

template <Number Scalar>
void describe(Fields& field, SliceUnion<Scalar>& known) {
    field("origin", known.frame.origin);
    field("unit", known.frame.unit);
    field("shift", known.shift);
    field("slices", known.slices);
    field("open cells", known.open);
    field("missed", known.missed);
    field("slice error", known.slice_error);
}

template <Number Scalar>
class MixedSearch {
public:
    /// The search must have its payoff table. A checkpoint serves only for the same epsilon.
    explicit MixedSearch(IntegerSearch<Scalar>& search)
        : search_(search), form_(search.form), choices_(form_), p_(form_.criterion_count()) {
        if (!search.context.journal().restore("slices", known) || known.shift != shift()) {
            known = {};
            known.frame = frame_of(search);
            known.shift = shift();
            for (Index least = 0; least < p_; ++least) {
                known.open.push_back({Region<Scalar>::prism(p_, least)});
            }
        }
        const auto exponent = [](const Scalar& unit) { return log2_magnitude(unit); };
        scale_ = Scalar(power_of_two(std::max(0.0, converted(known.frame.unit, exponent).mean())));
        std::ranges::for_each(known.slices, [&](const Slice<Scalar>& slice) { take_witnesses(slice); });
    }

    SliceUnion<Scalar> known;
    /// An outcome this close to a slice lies in it.
    const Scalar margin = tolerance::of<Scalar>(tolerance::mixed_margin);

    void run() {
        const auto work = [&] {
            find_first_slices();
            search_.crew.share([&] { return ask(); },
                               [&](const Query& query, IntegerAnswer<Scalar> answer) { take(query, answer); });
        };
        search_.context.journal().track_by(
            "slices", work, [&] { return as_record(with_all_cells()); }, true);
    }

    /// The epsilon to which the slices cover all outcomes, if it is known.
    [[nodiscard]] std::optional<Scalar> gap() const {
        double depth = 0;
        for (const Cell<Scalar>& cell : known.open) {
            depth = std::max(depth, cell.depth);
        }
        for (const auto& [number, cell] : asked_) {
            depth = std::max(depth, cell.depth);
        }
        if (!std::isfinite(depth)) {
            return std::nullopt;
        }
        return search_.slack.epsilon + Scalar(depth) * known.frame.unit.cwiseQuotient(search_.along_c()).maxCoeff();
    }

private:
    using Query = IntegerQuery<Scalar>;

    [[nodiscard]] Vector<Scalar> shift() const {
        return Frame<Scalar>::homogeneous(search_.along_c().cwiseQuotient(known.frame.unit) * search_.slack.epsilon, 0);
    }

    [[nodiscard]] SliceUnion<Scalar> with_all_cells() const {
        SliceUnion<Scalar> all = known;
        for (const auto& [number, cell] : asked_) {
            all.open.push_back(cell);
        }
        return all;
    }

    /// Those of the payoff table.
    void find_first_slices() {
        for (const IntegerPoint<Scalar>& point : search_.findings.points) {
            const Checkpoint::Edit edit = search_.context.journal().edit();
            const Vector<Scalar> place = known.frame.place(form_, point.u) + known.shift;
            if (std::ranges::none_of(known.slices, [&](const auto& slice) { return slice.holds(place, margin); })) {
                add_slice(choices_.of(point.u));
            }
        }
    }

    /// The deepest cell comes first, so that the gap falls.
    std::optional<Query> ask() {
        while (!known.open.empty()) {
            if (search_.context.monitor.is_stopped()) {
                throw Stopped{};
            }
            const auto deepest = std::ranges::max_element(known.open, {}, &Cell<Scalar>::depth);
            Cell<Scalar> cell = std::move(*deepest);
            known.open.erase(deepest);
            const Vectors<Scalar> ceilings = ceilings_of(cell, known.slices);
            if (!split_if_too_high(cell, ceilings)) {
                Query query = query_for(cell, ceilings);
                asked_.emplace(query.number = ++queries_, std::move(cell));
                return query;
            }
        }
        return std::nullopt;
    }

    /// A witness is an outcome that some slice holds. One below all ceilings spares a MILP.
    bool split_if_too_high(const Cell<Scalar>& cell, const Vectors<Scalar>& ceilings) {
        if (ceilings.empty() && !split(cell, cell.slices.front())) {
            throw NumericalError("a slice has neither a ceiling nor a kink");
        }
        return ceilings.empty() || std::ranges::any_of(witnesses_, [&](const Vector<Scalar>& point) {
                   const auto is_below = [&](const Vector<Scalar>& ceiling) { return ceiling.dot(point) > margin; };
                   return cell.prism.contains(point) && std::ranges::all_of(ceilings, is_below) &&
                          split(cell, nearest_slice(cell, point).first);
               });
    }

    /// Returns false if the slice is flat in the cell.
    bool split(const Cell<Scalar>& cell, Index slice) {
        const std::optional<Vector<Scalar>> kink = Section<Scalar>(known.slices[slice], cell.prism).kink();
        if (kink) {
            known.open.push_back({cell.prism.cut(*kink), cell.slices, cell.seen, cell.depth});
            known.open.push_back({cell.prism.cut(-*kink), cell.slices, cell.seen, cell.depth});
        }
        return kink.has_value();
    }

    /// With the point's depth below it.
    [[nodiscard]] std::pair<Index, Scalar> nearest_slice(const Cell<Scalar>& cell, const Vector<Scalar>& point) const {
        std::optional<std::pair<Index, Scalar>> nearest;
        for (const Index k : cell.slices) {
            if (Scalar depth = known.slices[k].depth(point); !nearest || depth < nearest->second) {
                nearest = {k, std::move(depth)};
            }
        }
        return nearest.value();
    }

    /// Its last column is the height above the ceilings, times the scale, which makes it as large as the criteria.
    [[nodiscard]] Query query_for(const Cell<Scalar>& cell, const Vectors<Scalar>& ceilings) const {
        const Index first = form_.criteria().cols();
        Query query;
        query.goal.cutoff = -margin * scale_;
        const auto add_side = [&](const Vector<Scalar>& side) {
            Inequality<Scalar> row{{}, -scale_ * (side(p_) + side.dot(known.shift))};
            for (const auto& [i, weight] : terms_of(side.head(p_))) {
                row.terms.push_back({first + i, weight * scale_ / known.frame.unit(i)});
                row.least += row.terms.back().value * known.frame.origin(i);
            }
            if (!row.terms.empty()) {
                query.rows.push_back(std::move(row));
            }
        };
        std::ranges::for_each(cell.prism.sides, add_side);
        for (const Vector<Scalar>& ceiling : ceilings) {
            add_side(ceiling);
            query.rows.back().terms.push_back({first + p_, 1});
        }
        for (const Index k : cell.slices) {
            if (auto others = choices_.others(known.slices[k].choice); others.size() == 1) {
                query.rows.push_back(std::move(others.front()));
            }
        }
        return query;
    }

    void take(const Query& query, const IntegerAnswer<Scalar>& answer) {
        if (answer.is_unbounded) {
            throw NumericalError("the MILP back end calls a bounded program unbounded");
        }
        // The cell stays on this list until all else is done, so that a stop does not lose it.
        Cell<Scalar>& cell = asked_.at(query.number);
        const double depth = answer.bound ? std::nextafter(approximate(-*answer.bound / scale_), HUGE_VAL) : 0;
        cell.depth = std::min(cell.depth, depth);
        if (!answer.point || !refine(cell, answer.point->u)) {
            if (answer.point && cell.depth > tolerance::milp_resolution) {
                throw NumericalError("an outcome lies outside the slice of its own integers");
            }
            known.missed = std::max(known.missed, cell.depth);
            ++closed_;
        }
        asked_.erase(query.number);
        report();
    }

    /// Puts the cell, or its halves, back. Returns false if only rounding keeps the outcome from its own slice.
    bool refine(const Cell<Scalar>& cell, const Terms<Scalar>& u) {
        const Vector<Scalar> point = known.frame.place(form_, u) + known.shift;
        const auto [nearest, depth] = nearest_slice(cell, point);
        if (2 * depth > margin) {
            const auto holds = [&](const Slice<Scalar>& slice) { return slice.holds(point, margin / 2); };
            const bool is_outdated = std::any_of(known.slices.begin() + cell.seen, known.slices.end(), holds);
            if (is_outdated || add_slice(choices_.of(u))) {
                known.open.push_back(cell);
                return true;
            }
        } else {
            witnesses_.push_back(point);
            // A choice that is in the way twice will be so again, and its slice buys a no-good cut.
            if (const Vector<Scalar> choice = choices_.of(u); !in_the_way_.insert(encoded(choice)).second) {
                add_slice(choice);
            }
        }
        return split(cell, nearest);
    }

    /// Returns false if it is known.
    bool add_slice(const Vector<Scalar>& choice) {
        const bool is_new = std::ranges::count(known.slices, choice, &Slice<Scalar>::choice) == 0;
        if (is_new) {
            known.slices.push_back(find_slice(choice, known.frame, search_, known.slice_error));
            take_witnesses(known.slices.back());
        }
        return is_new;
    }

    void take_witnesses(const Slice<Scalar>& slice) {
        if (choices_.others(slice.choice).size() > 1) {
            for (const Vector<Scalar>& vertex : slice.vertices) {
                witnesses_.push_back(vertex + known.shift);
            }
        }
    }

    void report() const {
        if (Monitor& monitor = search_.context.monitor; monitor.is_progress_due()) {
            const std::optional<Scalar> reached = gap();
            monitor.publish([&](Progress& progress) {
                progress.vertices = known.slices.size();
                progress.gap = reached ? std::optional(approximate(*reached)) : std::nullopt;
                progress.done = closed_;
                progress.total = closed_ + known.open.size() + asked_.size();
            });
        }
    }

    IntegerSearch<Scalar>& search_;
    const IntegerForm<Scalar>& form_;
    Choices<Scalar> choices_;
    Index p_;
    Scalar scale_;
    std::map<std::size_t, Cell<Scalar>> asked_; ///< by the numbers of their queries
    std::size_t queries_ = 0;
    Vectors<Scalar> witnesses_;
    std::set<std::string> in_the_way_; ///< the choices of the witnesses
    std::size_t closed_ = 0;
};

} // namespace setopt::detail
