#pragma once

// The way back from a standard form to the user's coordinates.

#include <setopt/vector/detail/benson/thinning.hpp>
#include <setopt/vector/detail/form/flattening.hpp>
#include <setopt/vector/detail/precision/as_meant.hpp>
#include <setopt/vector/detail/workspace.hpp>

#include <cmath>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Makes an exact image fit to be rounded, and states the accuracy that it will then have. `least` is as in `Extents`.
/// Returns false if it is then still too thin to be computed with in doubles.
inline bool prepare_rounding(Image<Rational>& image, const StandardForm<Rational>& form, const Vector<double>& least,
                             double resolution = 0) {
    const Extents extents(form, image.vertices, least);
    // A value may be far longer than the image, but must keep the vertices that it shares with that.
    Vector<double> resolutions = (least.size() > 0 ? least : extents.unit) * resolution;
    Vector<double> moved_by = Vector<double>::Zero(resolutions.size());
    const auto can_be_thinned = [&] { return !is_too_thin(image, form, extents, resolutions); };
    if (!can_be_thinned()) {
        resolutions.setZero();
    }
    if (!can_be_thinned()) {
        moved_by += flatten(image, extents.blur());
    }
    const bool is_wide = can_be_thinned();
    if (is_wide) {
        moved_by += Thinning<Rational>(image, form, resolutions).run();
    }
    const Extents printed(form, image.vertices, least); // a vertex that has gone adds nothing to them
    image.accuracy.error = printed.measure([&](Index i) { return moved_by(i); });
    add_vertex_errors(image, form, printed);
    return is_wide;
}

/// Maps the results for one standard form back.
template <Number Scalar>
class UserUnits {
public:
    /// Rationals that are to be rounded get the values of doubles here, so that their lists are sorted as those.
    explicit UserUnits(const Workspace<Scalar>& space)
        : form_(space.form), scale_(space.scale), rounded_(space.context.is_rounded) {
        for (Index j = 0; j < form_.postsolve.columns.shift.size(); ++j) {
            if (!is_zero(form_.postsolve.columns.shift(j))) {
                shifted_.push_back(j);
            }
        }
    }

    /// The user's u, from our entries that are not zero.
    [[nodiscard]] SparseVector<Scalar> point(const std::vector<Indexed<Scalar>>& entries) const {
        const AffineMap<Scalar>& units = form_.postsolve.columns;
        SparseVector<Scalar> u(units.shift.size());
        u.reserve(std::ssize(entries) + std::ssize(shifted_));
        auto shifted = shifted_.begin();
        const auto take_shifts_before = [&](Index end) {
            for (; shifted != shifted_.end() && *shifted < end; ++shifted) {
                u.insertBack(*shifted) = units.shift(*shifted);
            }
        };
        for (const auto& [own, value] : entries) {
            const Index j = form_.postsolve.kept_columns[own];
            take_shifts_before(j);
            shifted += shifted != shifted_.end() && *shifted == j ? 1 : 0;
            if (Scalar entry = printed_entry(own, value, form_, scale_); !is_zero(entry)) {
                u.insertBack(j) = std::move(entry);
            }
        }
        take_shifts_before(u.size());
        if (form_.stack && !form_.stack->points.is_empty()) {
            Vector<Scalar> whole = u;
            form_.stack->points.restore(whole, false);
            return whole.sparseView();
        }
        return u;
    }

    [[nodiscard]] Vector<Scalar> decision(Vector<Scalar> x) const {
        for (Index k = 0; k < x.size(); ++k) {
            x(k) = printed_entry(form_.decisions[k], x(k), form_, scale_);
        }
        round(x);
        return x;
    }

    /// A feasible direction, whole or only its decisions, with its outcome. The outcome's largest entry becomes 1.
    [[nodiscard]] Witness<Scalar> direction(const Vector<Scalar>& u, bool decisions_only) const {
        Vector<Scalar> y = form_.outcome(u);
        const DecimalRounding tidy(approximate(largest_entry(u)));
        for (Index i = 0; i < y.size(); ++i) {
            y(i) = tidy(y(i)) * form_.postsolve.outcomes.scale(i);
        }
        const Scalar size = normalize_leading(y, y.size());
        if (is_zero(size)) {
            throw NumericalError("a direction of the image has no pre-image");
        }
        Vector<Scalar> x = Vector<Scalar>::Zero(decisions_only ? std::ssize(form_.decisions) : user_column_count());
        for (Index k = 0; k < (decisions_only ? x.size() : u.size()); ++k) {
            const Index own = decisions_only ? form_.decisions[k] : k;
            const Index j = form_.postsolve.kept_columns[own];
            x(decisions_only ? k : j) = tidy(u(own)) * form_.postsolve.columns.scale(j) / size + 0;
        }
        if (form_.stack && !decisions_only) {
            form_.stack->points.restore(x, true);
        }
        return {std::move(x), std::move(y)};
    }

    /// The multipliers of the user's rows for the user's weights w, from our duals. Those up to `residue` count as 0.
    [[nodiscard]] SparseVector<Scalar> multipliers(const Vector<Scalar>& duals, const Scalar& residue,
                                                   const Vector<Scalar>& w, Index rows) const {
        Vector<Scalar> whole = Vector<Scalar>::Zero(rows);
        for (Index i = 0; i < duals.size(); ++i) {
            if (magnitude(duals(i)) > residue) {
                whole(form_.postsolve.kept_rows[i]) = duals(i) * form_.postsolve.row_scale(i);
            }
        }
        if (form_.stack) {
            form_.stack->multipliers.restore(whole, w, user_column_count());
        }
        return whole.sparseView();
    }

    /// A polyhedron in canonical form, and where each of its items stood in the image.
    struct Sorted {
        Polyhedron<Scalar> polyhedron;
        std::vector<Index> vertices;
        std::vector<Index> directions;
        std::vector<Index> lines;
        std::vector<Index> facets;
    };

    [[nodiscard]] Sorted polyhedron(const Image<Scalar>& image) const {
        Description<Scalar> lists{vertex_rows(image), direction_rows(image.directions), direction_rows(image.lines),
                                  halfspace_rows(image.facets, image), halfspace_rows(image.equations, image)};
        for (Matrix<Scalar>* list :
             {&lists.vertices, &lists.directions, &lists.lines, &lists.facets, &lists.equations}) {
            round(*list);
        }
        Sorted sorted{{},
                      sort_rows(lists.vertices),
                      sort_rows(lists.directions),
                      sort_rows(lists.lines),
                      sort_rows(lists.facets)};
        sort_rows(lists.equations);
        sorted.polyhedron = trusted(std::move(lists), image.has_facets, image.remains);
        return sorted;
    }

    /// A value, or another subset of the image. `accuracy` comes to cover it.
    [[nodiscard]] Polyhedron<Scalar> subset(Image<Scalar> image, Accuracy& accuracy) const {
        make_printable(image, scale_.extents);
        accuracy.cover(image.accuracy);
        return polyhedron(image).polyhedron;
    }

    /// An exact image that is to be rounded loses the features that doubles cannot show. `least` is as in `Extents`.
    void make_printable([[maybe_unused]] Image<Scalar>& image,
                        [[maybe_unused]] const Vector<double>& least = {}) const {
        if constexpr (is_exact<Scalar>) {
            if (rounded_) {
                prepare_rounding(image, form_, least);
            }
        }
    }

private:
    template <class Numbers>
    void round([[maybe_unused]] Numbers& numbers) const {
        if constexpr (is_exact<Scalar>) {
            for (Index k = 0; rounded_ && k < numbers.size(); ++k) {
                numbers(k) = Rational(ToDouble()(numbers(k)));
            }
        }
    }

    [[nodiscard]] Index user_column_count() const { return form_.postsolve.columns.scale.size(); }

    [[nodiscard]] Matrix<Scalar> vertex_rows(const Image<Scalar>& image) const {
        Matrix<Scalar> rows(std::ssize(image.vertices), form_.objective_count());
        for (Index i = 0; i < rows.cols(); ++i) {
            const DecimalRounding tidy(std::abs(approximate(image.unit(i) * form_.postsolve.outcomes.scale(i))));
            for (Index k = 0; k < rows.rows(); ++k) {
                rows(k, i) = tidy(form_.postsolve.outcomes.to_user(i, image.vertices[k].y(i)));
            }
        }
        return rows;
    }

    /// Each entry is tidied against itself, as the entries may have quite different units.
    static Scalar tidy_entry(const Scalar& entry, const DecimalRounding& near_one) {
        const Scalar tidy = near_one(entry);
        return is_exact<Scalar> ||
                       magnitude(tidy - entry) > tolerance::of<Scalar>(tolerance::cancellation) * magnitude(entry)
                   ? entry + 0
                   : tidy;
    }

    [[nodiscard]] Matrix<Scalar> direction_rows(const Vectors<Scalar>& directions) const {
        Matrix<Scalar> rows(std::ssize(directions), form_.objective_count());
        const DecimalRounding near_one(1);
        Vector<Scalar> d(rows.cols());
        for (Index k = 0; k < rows.rows(); ++k) {
            d = directions[k].cwiseProduct(form_.postsolve.outcomes.scale);
            normalize_leading(d, d.size());
            for (Index i = 0; i < d.size(); ++i) {
                rows(k, i) = tidy_entry(d(i), near_one);
            }
        }
        return rows;
    }

    /// The vertex on a facet that brings the least rounding into its offset.
    static const Vector<Scalar>& anchor(const Facet<Scalar>& facet, const Image<Scalar>& image) {
        const Vector<Scalar>* best = &image.vertices[facet.vertices.empty() ? 0 : facet.vertices.front()].y;
        if constexpr (!is_exact<Scalar>) {
            double least = HUGE_VAL;
            for (const int vertex : facet.vertices) {
                const Vector<double>& y = image.vertices[vertex].y;
                if (const double size = facet.w.cwiseProduct(y).cwiseAbs().sum(); size < least) {
                    least = size;
                    best = &y;
                }
            }
        }
        return *best;
    }

    [[nodiscard]] Matrix<Scalar> halfspace_rows(const std::vector<Facet<Scalar>>& facets,
                                                const Image<Scalar>& image) const {
        const Index q = form_.objective_count();
        const AffineMap<Scalar>& units = form_.postsolve.outcomes;
        Matrix<Scalar> rows(std::ssize(facets), q + 1);
        const DecimalRounding near_one(1);
        Vector<Scalar> w(q);
        for (Index k = 0; k < rows.rows(); ++k) {
            w = facets[k].w.cwiseQuotient(units.scale);
            normalize_leading(w, q);
            // The offset goes with the normal as printed: far from the origin, its last digit counts.
            const Vector<Scalar>& y = anchor(facets[k], image);
            Scalar offset = 0;
            double size = 0;
            for (Index i = 0; i < q; ++i) {
                rows(k, i) = tidy_entry(w(i), near_one);
                offset += rows(k, i) * units.to_user(i, y(i));
                size += std::abs(approximate(w(i)) * approximate(units.scale(i)) * approximate(image.unit(i)));
            }
            rows(k, q) = DecimalRounding(is_exact<Scalar> ? 0 : size)(std::move(offset));
        }
        return rows;
    }

    const StandardForm<Scalar>& form_;
    const ImageScale<Scalar>& scale_;
    bool rounded_;
    std::vector<Index> shifted_;
};

} // namespace setopt::detail
