#pragma once

// On a facet w * y = t of the image, objective `unit` is y_unit = (t - the sum of the other w_i y_i) / w_unit. So it
// changes with objective i at the rate -w_i / w_unit. The multipliers of the facet's LP tell how t changes with the
// bounds of the rows, and divided by w_unit they are on the same scale.

#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/model/table.hpp>
#include <setopt/vector/result.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt {

/// The prices on one facet of an image, in units of one objective, with all other objectives held.
template <Number Scalar = double>
struct TradeOff {
    Index facet = 0;
    std::vector<Index> vertices; ///< those on the facet, in ascending order
    /// The change in that objective for one more unit of each objective, such as -50 euros for a tonne.
    Vector<Scalar> rates;
    /// Its change if a row's bound rises by one unit. The size is 0 without `Options::multipliers`.
    SparseVector<Scalar> multipliers = {};
};

namespace detail {

template <Number Scalar>
void require_prices(const Constraints<Scalar>& constraints) {
    if (!constraints.is_continuous()) {
        throw InputError(
            "a model with integer variables has no trade-off rates; --relax gives those of its relaxation");
    }
}

/// In doubles a vertex of a fine front is almost on the neighbouring facets too, so in the plane the nearest count.
template <Number Scalar>
std::vector<Index> vertices_on(const Polyhedron<Scalar>& image, Index facet) {
    const Matrix<Scalar>& vertices = image.vertices();
    const Index q = vertices.cols();
    const Vector<Scalar> w = image.facets().row(facet).head(q).transpose();
    const Vector<Scalar> heights = vertices.lazyProduct(w);
    Scalar limit = heights.minCoeff();
    if constexpr (!is_exact<Scalar>) {
        const Vector<double> least = vertices.colwise().minCoeff();
        const Vector<double> most = vertices.colwise().maxCoeff();
        limit += w.cwiseAbs().dot(tolerance::accuracy * (most - least) +
                                  tolerance::rounding_residue * most.cwiseAbs().cwiseMax(least.cwiseAbs()));
    }
    std::vector<Index> members;
    for (Index i = 0; i < heights.size(); ++i) {
        if (heights(i) <= limit) {
            members.push_back(i);
        }
    }
    if (q == 2) {
        const auto directions = image.directions().rowwise();
        const bool is_ray = std::any_of(directions.begin(), directions.end(), [&](const auto& direction) {
            return magnitude(Scalar(direction.dot(w))) <=
                   tolerance::of<Scalar>(tolerance::rounding_residue) * direction.cwiseAbs().dot(w.cwiseAbs());
        });
        std::ranges::sort(members, {}, [&](Index i) { return heights(i); });
        members.resize(std::min<std::size_t>(members.size(), is_ray ? 1 : 2));
        std::ranges::sort(members);
    }
    return members;
}

/// `incidence` is the facet's list of vertices and directions, if it is known.
template <Number Scalar>
std::optional<TradeOff<Scalar>> trade_off(const Polyhedron<Scalar>& image, Index facet, Index unit,
                                          const std::vector<Index>* incidence) {
    const Index q = image.ambient_dimension();
    require_indices("unit", {unit}, q);
    require_indices("facet", {facet}, image.facets().rows());
    if (image.equations().rows() > 0) {
        throw InputError("the image is flat, so its facets tell no trade-off rates");
    }
    const auto w = image.facets().row(facet);
    if (is_zero(w(unit))) {
        return std::nullopt;
    }
    TradeOff<Scalar> prices{facet, incidence != nullptr ? *incidence : vertices_on(image, facet), Vector<Scalar>(q)};
    std::erase_if(prices.vertices, [&](Index k) { return k >= image.vertices().rows(); });
    for (Index i = 0; i < q; ++i) {
        prices.rates(i) = i == unit ? Scalar(1) : Scalar(0 - w(i) / w(unit));
    }
    return prices;
}

template <Number Scalar>
std::optional<TradeOff<Scalar>> trade_off(const VectorResult<Scalar>& result, Index facet, Index unit) {
    const auto has = [&](const auto& list) { return facet >= 0 && facet < std::ssize(list); };
    auto prices = trade_off(result.image, facet, unit, has(result.incidence) ? &result.incidence[facet] : nullptr);
    if (prices && has(result.multipliers)) {
        const Scalar& weight = result.image.facets()(facet, unit);
        prices->multipliers =
            converted(result.multipliers[facet], [&](const Scalar& own) { return Scalar(own / weight); });
    }
    return prices;
}

/// `at` gives that of one facet, if it has one.
template <Number Scalar, class At>
std::vector<TradeOff<Scalar>> all_trade_offs(const Polyhedron<Scalar>& image, At at) {
    std::vector<TradeOff<Scalar>> all;
    for (Index facet = 0; image.is_defined() && !image.is_empty() && facet < image.facets().rows(); ++facet) {
        if (std::optional<TradeOff<Scalar>> prices = at(facet)) {
            all.push_back(std::move(*prices));
        }
    }
    std::ranges::stable_sort(all, {}, &TradeOff<Scalar>::vertices);
    return all;
}

} // namespace detail

/// The rates on one facet, in units of the objective `unit`; nothing if that objective is free to change on it alone.
/// The image must be convex, and have an interior.
template <Number Scalar>
std::optional<TradeOff<Scalar>> trade_off(const Polyhedron<Scalar>& image, Index facet, Index unit = 0) {
    return detail::trade_off(image, facet, unit, nullptr);
}

/// Those of all facets, in the order of their vertices.
template <Number Scalar>
std::vector<TradeOff<Scalar>> trade_offs(const Polyhedron<Scalar>& image, Index unit = 0) {
    return detail::all_trade_offs(image, [&](Index facet) { return trade_off(image, facet, unit); });
}

/// The same with the multipliers, if the result has them. `Options::incidence` saves the search for each facet's
/// vertices. There are none unless the status is `solved`, and a model with integer variables is refused.
template <Number Scalar>
std::vector<TradeOff<Scalar>> trade_offs(const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result,
                                         Index unit = 0) {
    detail::require_prices(problem.constraints);
    return detail::all_trade_offs(result.status == Status::solved ? result.image : Polyhedron<Scalar>(),
                                  [&](Index facet) { return detail::trade_off(result, facet, unit); });
}

/// What tables call the rate for each objective but `unit`, as in "cost per co2", and then the multipliers of `rows`,
/// as in "cost per row demand".
template <Number Scalar>
std::vector<std::string> price_names(const VectorProblem<Scalar>& problem, const std::vector<Index>& rows = {},
                                     Index unit = 0) {
    detail::require_indices("unit", {unit}, problem.P.rows());
    detail::require_indices("rows", rows, std::ssize(problem.constraints.rows));
    const std::vector<std::string> objectives = table_columns(problem, std::vector<Index>()).names;
    const std::vector<std::string>& row_names = problem.constraints.row_names;
    std::vector<std::string> names;
    for (Index i = 0; i < problem.P.rows(); ++i) {
        if (i != unit) {
            names.push_back(objectives[unit] + " per " + objectives[i]);
        }
    }
    for (const Index i : rows) {
        const bool has_name = i < std::ssize(row_names) && !row_names[i].empty();
        names.push_back(objectives[unit] + " per row " + (has_name ? row_names[i] : std::to_string(i + 1)));
    }
    return detail::distinct(std::move(names));
}

} // namespace setopt
