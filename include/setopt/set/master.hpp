#pragma once

// One step of the fast method. With phi_w(x) = min {w * y : y in F(x)}, it solves
//
//     minimize the sum of phi_w(x) over some normals w   subject to   v in F(x) + C for each vertex v of the old value
//
// by cutting planes in x. The master LP has one copy of the constraints, tied to a point that every better decision
// must reach. A vertex or a normal whose cuts do not settle gets a whole copy of its own.

#include <setopt/core/tour.hpp>
#include <setopt/set/fibre.hpp>

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A facet of the old value that may still be pushed out, by no more than `room` if that is known.
template <Number Scalar>
struct OpenFacet {
    Facet<Scalar> facet;
    std::optional<Scalar> room;
};

template <Number Scalar>
class Master {
public:
    Master(Oracle<Scalar>& oracle, const Tie<Scalar>& tie, const Decision<Scalar>& old,
           std::vector<OpenFacet<Scalar>> facets)
        : oracle_(oracle), form_(oracle.form()), tie_(tie), old_(old), vertices_(old.value->vertices),
          facets_(std::move(facets)), cut_counts_(vertices_.size() + facets_.size()) {
        arrange_as_tour(vertices_, [](const Attained<Scalar>& vertex) { return vertex.y; });
        arrange_as_tour(facets_, [](const OpenFacet<Scalar>& open) { return open.facet.w; });
        for (const Index k : tie.fibre.movable) {
            movable_columns_.push_back(form_.decisions[k]);
        }
    }

    /// The optimal x, or nothing if the old one is optimal.
    std::optional<Vector<Scalar>> solve() {
        oracle_.fix(old_.x);
        for (std::size_t f = 0; f < facets_.size(); ++f) {
            oracle_.support(facets_[f].facet.w);
            add_cut(old_.x, 0, f);
        }
        while (true) {
            if (!optimize()) {
                continue;
            }
            if (lp_->value() >= -room(tolerance::gain, oracle_)) {
                return std::nullopt;
            }
            const Vector<Scalar> point = lp_->point();
            oracle_.fix(form_.decision(point));
            // What needed a cut last time is likely to need one again, and saves a sweep over all.
            if (needs_no_cut(std::exchange(suspects_, {}), point) && needs_no_cut(items(0, vertices_.size()), point) &&
                needs_no_cut(items(vertices_.size(), cut_counts_.size()), point)) {
                return form_.decision(point);
            }
        }
    }

private:
    /// slope * x + height <= theta, where theta is the change of phi_w at a facet, and 0 for a vertex.
    struct Cut {
        Vector<Scalar> slope;
        Scalar height;
        std::optional<std::size_t> facet;
    };

    /// The cuts that a vertex or a facet may take before it gets a copy.
    static constexpr int patience = 40;

    [[nodiscard]] Index theta(std::size_t facet) const { return form_.column_count() + static_cast<Index>(facet); }

    /// Returns false if the master had to be changed first.
    bool optimize() {
        if (!lp_) {
            build();
        }
        ++oracle_.context().minimality_lps;
        const lp::Status status = oracle_.context().solve(*lp_, oracle_.worker());
        if (status == lp::Status::optimal) {
            return true;
        }
        // With a copy for each facet the master is bounded, or else the problem would have no minimizer.
        const auto first_facet = cut_counts_.begin() + std::ssize(vertices_);
        if (status == lp::Status::infeasible || *std::min_element(first_facet, cut_counts_.end()) >= patience) {
            throw NumericalError("the search for a better decision appears to have no optimum");
        }
        std::fill(first_facet, cut_counts_.end(), patience);
        lp_.reset();
        return false;
    }

    /// Items number the vertices, and then the facets.
    static std::vector<std::size_t> items(std::size_t first, std::size_t last) {
        std::vector<std::size_t> range(last - first);
        std::iota(range.begin(), range.end(), first);
        return range;
    }

    /// Cuts where the master's x loses a vertex, or falls short of the master's estimate at a facet.
    bool needs_no_cut(const std::vector<std::size_t>& chosen, const Vector<Scalar>& point) {
        for (const std::size_t item : chosen) {
            if (cut_counts_[item] >= patience) {
                continue;
            }
            const auto f = item < vertices_.size() ? std::nullopt : std::optional(item - vertices_.size());
            const Scalar value = f ? oracle_.support(facets_[*f].facet.w) - facets_[*f].facet.offset
                                   : oracle_.distance(vertices_[item].y);
            if (value > (f ? point(theta(*f)) : Scalar(0)) + room(tolerance::loss, oracle_)) {
                add_cut(form_.decision(point), value, f);
                suspects_.push_back(item);
                if (++cut_counts_[item] == patience) {
                    lp_.reset();
                }
            }
        }
        return suspects_.empty();
    }

    /// The tangent at x of the convex function that the oracle has just evaluated to `value`.
    void add_cut(const Vector<Scalar>& x, Scalar value, std::optional<std::size_t> facet) {
        Vector<Scalar> slope = oracle_.reduced_costs(movable_columns_);
        Scalar at_old = 0;
        for (Index i = 0; i < slope.size(); ++i) {
            const Index k = tie_.fibre.movable[i];
            slope(i) =
                magnitude(slope(i)) <= tolerance::of<Scalar>(10 * tolerance::cancellation) ? Scalar(0) : slope(i);
            value -= slope(i) * x(k);
            at_old += slope(i) * old_.x(k);
        }
        // Rounding must not cut off the old decision, at which each of these functions is 0.
        cuts_.push_back({std::move(slope), std::min(value, -at_old), facet});
        if (lp_) {
            const auto [row, bounds] = row_of(cuts_.back(), columns_);
            lp_->add_row(row, bounds);
        }
    }

    [[nodiscard]] std::pair<SparseVector<Scalar>, Bounds<Scalar>> row_of(const Cut& cut, Index columns) const {
        const Scalar size = is_exact<Scalar> ? Scalar(1) : std::max<Scalar>(largest_entry(cut.slope), 1);
        SparseVector<Scalar> row(columns);
        for (Index i = 0; i < cut.slope.size(); ++i) {
            if (!is_zero(cut.slope(i))) {
                row.insert(movable_columns_[i]) = cut.slope(i) / size;
            }
        }
        if (cut.facet) {
            row.insert(theta(*cut.facet)) = -1 / size;
        }
        return {row, Bounds<Scalar>::at_most(-cut.height / size)};
    }

    void tie_first_copy(ProgramBuilder<Scalar>& builder) const {
        tie_.fibre.tighten(builder.rows(), builder.columns());
        for (Index k = 0; k < old_.x.size(); ++k) {
            if (!std::binary_search(tie_.fibre.movable.begin(), tie_.fibre.movable.end(), k)) {
                builder.columns()[form_.decisions[k]] = Bounds<Scalar>::fixed(old_.x(k));
            }
        }
        builder.add_reach(builder.first(), tie_.y);
    }

    void build() {
        ProgramBuilder<Scalar> builder(form_);
        tie_first_copy(builder);
        for (const OpenFacet<Scalar>& open : facets_) {
            builder.add_column({open.room ? std::optional(-*open.room) : std::nullopt, Scalar(0)});
        }
        for (std::size_t v = 0; v < vertices_.size(); ++v) {
            if (cut_counts_[v] >= patience) {
                builder.add_reach(builder.add_copy(), vertices_[v].y);
            }
        }
        for (std::size_t f = 0; f < facets_.size(); ++f) {
            if (const Facet<Scalar>& facet = facets_[f].facet; cut_counts_[vertices_.size() + f] >= patience) {
                const Index row =
                    builder.add_weighted_row(builder.add_copy(), facet.w, Bounds<Scalar>::at_most(facet.offset));
                builder.add_entry(row, theta(f), -1);
            }
        }
        columns_ = builder.column_count();
        for (const Cut& cut : cuts_) {
            const auto [row, bounds] = row_of(cut, columns_);
            const Index added = builder.add_row(bounds);
            for (typename SparseVector<Scalar>::InnerIterator entry(row); entry; ++entry) {
                builder.add_entry(added, entry.index(), entry.value());
            }
        }
        lp_ = oracle_.make_lp(builder.build());
        Vector<Scalar> cost = Vector<Scalar>::Zero(columns_);
        std::fill_n(cost.data() + theta(0), facets_.size(), Scalar(1));
        lp_->set_cost(cost);
    }

    Oracle<Scalar>& oracle_;
    const StandardForm<Scalar>& form_;
    const Tie<Scalar>& tie_;
    const Decision<Scalar>& old_;
    std::vector<Attained<Scalar>> vertices_;
    std::vector<OpenFacet<Scalar>> facets_;
    std::vector<int> cut_counts_;
    std::vector<std::size_t> suspects_;
    std::vector<Index> movable_columns_;
    std::vector<Cut> cuts_;
    LpPointer<Scalar> lp_;
    Index columns_ = 0;
};

} // namespace setopt::detail
