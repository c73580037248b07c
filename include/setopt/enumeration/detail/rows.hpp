#pragma once

// Matrices as lists of rows: building them, their span, and which rays lie on which hyperplanes.

#include <setopt/core/detail/numbers.hpp>
#include <setopt/core/detail/tolerance.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/core/heartbeat.hpp>
#include <setopt/core/scalar.hpp>
#include <setopt/enumeration/detail/exact_rays.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace setopt::detail::rows {

template <Number Scalar>
Matrix<Scalar> stack(const Matrix<Scalar>& top, const Matrix<Scalar>& bottom) {
    Matrix<Scalar> both(top.rows() + bottom.rows(), top.cols());
    for (Index j = 0; j < both.cols(); ++j) {
        for (Index i = 0; i < both.rows(); ++i) {
            both(i, j) = i < top.rows() ? top(i, j) : bottom(i - top.rows(), j);
        }
    }
    return both;
}

/// The rows of `one_way`, and both senses of those of `both_ways`.
template <Number Scalar>
Matrix<Scalar> with_both_senses(const Matrix<Scalar>& one_way, const Matrix<Scalar>& both_ways) {
    return stack(one_way, stack(both_ways, converted(both_ways, std::negate())));
}

template <Number Scalar>
Matrix<Scalar> select(const Matrix<Scalar>& rows, const std::vector<Index>& indices) {
    Matrix<Scalar> chosen(std::ssize(indices), rows.cols());
    for (Index j = 0; j < chosen.cols(); ++j) {
        for (Index i = 0; i < chosen.rows(); ++i) {
            chosen(i, j) = rows(indices[i], j);
        }
    }
    return chosen;
}

/// Whether the first `count` entries of row i are zero.
template <Number Scalar>
bool starts_with_zeros(const Matrix<Scalar>& rows, Index i, Index count) {
    while (count > 0 && is_zero(rows(i, count - 1))) {
        --count;
    }
    return count == 0;
}

template <Number To, Number From>
Matrix<To> cast(const Matrix<From>& rows) {
    return converted(rows, [](const From& entry) { return static_cast<To>(entry); });
}

/// Scales each row so that the largest of its first `count` entries, by default of all, has magnitude 1.
template <Number Scalar>
Matrix<Scalar> normalized(Matrix<Scalar> rows, Index count = -1) {
    for (Index i = 0; i < rows.rows() && rows.cols() > 0; ++i) {
        Scalar low = 0;
        Scalar high = 0;
        for (Index j = 0; j < (count < 0 ? rows.cols() : count); ++j) {
            if (rows(i, j) < low) {
                low = rows(i, j);
            } else if (rows(i, j) > high) {
                high = rows(i, j);
            }
        }
        const Scalar largest = std::max(-low, high);
        const bool is_done = is_zero(largest) || (is_exact<Scalar> && largest == 1);
        for (Index j = 0; j < rows.cols() && !is_done; ++j) {
            if (!is_zero(rows(i, j))) {
                rows(i, j) /= largest;
            } else if constexpr (!is_exact<Scalar>) {
                rows(i, j) = 0; // and not -0
            }
        }
    }
    return rows;
}

/// The span of some rows, in reduced echelon form. In doubles, what elimination leaves below `tolerance` is zero.
template <Number Scalar>
class Span {
public:
    /// The last `spare` columns get a pivot only where no other can.
    Span(const Matrix<Scalar>& rows, double tolerance, Index spare = 0) : basis_(normalized(rows)) {
        while (rank() < basis_.rows() && (pivot(tolerance, rows.cols() - spare) || pivot(tolerance, rows.cols()))) {
        }
        basis_ = select(basis_, first_indices(rank()));
    }

    [[nodiscard]] Index rank() const { return std::ssize(pivots_); }
    /// Row k has a 1 in column `pivots()[k]`, where all other rows have 0.
    [[nodiscard]] const Matrix<Scalar>& basis() const { return basis_; }
    [[nodiscard]] const std::vector<Index>& pivots() const { return pivots_; }

    /// Subtracts from each row the element of the span that clears its pivot columns.
    [[nodiscard]] Matrix<Scalar> reduce(Matrix<Scalar> rows) const {
        for (Index k = 0; k < rank(); ++k) {
            for (Index i = 0; i < rows.rows(); ++i) {
                eliminate(rows, i, k, pivots_[k]);
            }
        }
        return rows;
    }

    /// A basis of the orthogonal complement.
    [[nodiscard]] Matrix<Scalar> complement() const {
        Matrix<Scalar> kernel = Matrix<Scalar>::Zero(basis_.cols() - rank(), basis_.cols());
        for (Index j = 0, row = 0; j < basis_.cols(); ++j) {
            if (std::ranges::find(pivots_, j) == pivots_.end()) {
                for (Index k = 0; k < rank(); ++k) {
                    kernel(row, pivots_[k]) -= basis_(k, j);
                }
                kernel(row++, j) = 1;
            }
        }
        return kernel;
    }

private:
    void eliminate(Matrix<Scalar>& rows, Index i, Index k, Index column) const {
        const Scalar factor = rows(i, column);
        for (Index j = 0; j < rows.cols() && !is_zero(factor); ++j) {
            if (!is_zero(basis_(k, j))) {
                rows(i, j) -= factor * basis_(k, j);
            }
        }
    }

    /// The leftmost column that is safe to pivot on, so that the basis does not depend on the rows given.
    bool pivot(double tolerance, Index columns) {
        const Index k = rank();
        Scalar least = 0;
        if constexpr (!is_exact<Scalar>) {
            const double largest =
                columns == 0 ? 0 : basis_.bottomLeftCorner(basis_.rows() - k, columns).cwiseAbs().maxCoeff();
            least = std::max(tolerance, largest * tolerance::echelon_pivot);
        }
        for (Index column = 0; column < columns; ++column) {
            Index best = k;
            for (Index i = k + 1; i < basis_.rows() && (!is_exact<Scalar> || is_zero(basis_(best, column))); ++i) {
                best = magnitude(basis_(i, column)) > magnitude(basis_(best, column)) ? i : best;
            }
            if (magnitude(basis_(best, column)) > least) {
                const Scalar divisor = basis_(best, column);
                for (Index j = 0; j < basis_.cols(); ++j) {
                    std::swap(basis_(k, j), basis_(best, j));
                    basis_(k, j) /= divisor;
                }
                for (Index i = 0; i < basis_.rows(); ++i) {
                    if (i != k) {
                        eliminate(basis_, i, k, column);
                    }
                }
                pivots_.push_back(column);
                return true;
            }
        }
        return false;
    }

    Matrix<Scalar> basis_;
    std::vector<Index> pivots_;
};

/// Ascending indices.
using IndexSet = std::vector<Index>;

/// Rows as coprime integers, and as doubles: the same integers if all are small, and else normalized.
template <std::same_as<Rational> Exact>
struct IntegerRows {
    Matrix<Exact> exact;    ///< one a column
    Matrix<double> rounded; ///< one a row
    bool is_short = true;

    explicit IntegerRows(const Matrix<Exact>& rows) : exact(rows.transpose()), rounded(rows.rows(), rows.cols()) {
        const double limit = std::sqrt(0x1p53 / static_cast<double>(rows.cols() + 1));
        for (Index i = 0; i < rows.rows(); ++i) {
            make_primitive(std::span(exact.col(i).data(), static_cast<std::size_t>(exact.rows())));
            for (Index j = 0; j < rows.cols() && is_short; ++j) {
                const std::optional<long> entry = short_numerator(exact(j, i));
                rounded(i, j) = static_cast<double>(entry.value_or(0));
                is_short = entry && std::abs(rounded(i, j)) < limit;
            }
        }
    }

    [[nodiscard]] std::span<const Rational> operator[](Index i) const {
        return {exact.col(i).data(), static_cast<std::size_t>(exact.rows())};
    }

    void normalize() {
        Vector<double> row(rounded.cols());
        for (Index i = 0; i < rounded.rows(); ++i) {
            round_ray((*this)[i], entries(row));
            for (Index j = 0; j < rounded.cols(); ++j) {
                rounded(i, j) = row(j);
            }
        }
    }
};

/// For each row of `items`, the rows of `others` whose product with it is at most `limit`, and that pass the test.
template <class Test>
std::vector<IndexSet> small_products(const Matrix<double>& items, const Matrix<double>& others, double limit, Test test,
                                     Heartbeat* heartbeat) {
    std::vector<IndexSet> sets(static_cast<std::size_t>(items.rows()));
    Vector<double> products(others.rows());
    for (Index i = 0; i < items.rows(); ++i) {
        beat(heartbeat, others.size());
        products.noalias() = others * items.row(i).transpose();
        for (Index k = 0; k < others.rows(); ++k) {
            if (products(k) <= limit && test(i, k)) {
                sets[i].push_back(k);
            }
        }
    }
    return sets;
}

/// For each row of `items`, the rows of `others` whose product with it is not positive. Doubles must be normalized.
template <Number Scalar>
std::vector<IndexSet> incidence(const Matrix<Scalar>& items, const Matrix<Scalar>& others,
                                [[maybe_unused]] double tolerance, Heartbeat* heartbeat = nullptr) {
    const auto always = [](Index, Index) { return true; };
    if constexpr (is_exact<Scalar>) {
        IntegerRows<Scalar> left(items);
        IntegerRows<Scalar> right(others);
        if (left.is_short && right.is_short) {
            return small_products(left.rounded, right.rounded, 0, always, heartbeat);
        }
        // Long integers are multiplied only where doubles cannot tell the product from zero.
        left.normalize();
        right.normalize();
        return small_products(
            left.rounded, right.rounded, tolerance::incidence,
            [&](Index i, Index k) { return primitive_dot(left[i], right[k]).sign() <= 0; }, heartbeat);
    } else {
        return small_products(items, others, tolerance, always, heartbeat);
    }
}

/// The positions of the inclusion-maximal sets, the first of equal ones. Sets of all `size` elements are ignored.
inline std::vector<Index> maximal_proper(const std::vector<IndexSet>& sets, Index size,
                                         Heartbeat* heartbeat = nullptr) {
    const std::vector<Index> order =
        sorted_indices(std::ssize(sets), [&](Index i, Index k) { return sets[i].size() > sets[k].size(); });

    std::vector<Index> kept;
    std::vector<std::vector<Index>> holders(static_cast<std::size_t>(size));
    for (const Index i : order) {
        const std::vector<Index>* rivals = &kept;
        for (const Index element : sets[i]) {
            rivals = holders[element].size() < rivals->size() ? &holders[element] : rivals;
        }
        beat(heartbeat, sets[i].empty() ? 50 : 50 * (sets[i].size() + rivals->size()));
        const auto covers = [&](Index k) {
            return std::includes(sets[k].begin(), sets[k].end(), sets[i].begin(), sets[i].end());
        };
        if (std::ssize(sets[i]) < size && !std::ranges::any_of(*rivals, covers)) {
            kept.push_back(i);
            for (const Index element : sets[i]) {
                holders[element].push_back(kept.back());
            }
        }
    }
    std::ranges::sort(kept);
    return kept;
}

} // namespace setopt::detail::rows
