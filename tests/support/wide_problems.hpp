#pragma once

// Small seeded problems with single-digit data and one feature of quite another size, as real models have them. The
// same seed gives the same problem in both scalars.

#include "random_problems.hpp"

#include <setopt/setopt.hpp>

#include <cstdint>
#include <vector>

namespace support {

enum class Strain : std::uint8_t {
    active_bound, ///< a huge bound that some vertices reach
    penalty,      ///< a huge cost
    big_m,        ///< a row that lets one variable be huge if another is 1
    idle_loop,    ///< two fluxes that cancel, and that sit at their huge bounds
    cluster,      ///< rows that differ by tiny amounts, so that vertices are nearly coplanar
};
inline constexpr int strain_count = 5;

template <class Scalar>
class WideProblem {
public:
    /// `extra` rows and columns come on top of the usual few.
    WideProblem(std::uint64_t seed, Strain strain, int extra = 0)
        : dice_(seed), q_(dice_.between(2, 3) + (dice_.one_in(12) ? 1 : 0)), n_(dice_.between(4, 7) + extra),
          B_(dice_.between(2, 4) + extra, n_), P_(q_, n_) {
        for (int zeros = 2 * dice_.between(2, 5); zeros > 0; --zeros) {
            huge_ *= 10;
        }
        for (setopt::Matrix<Scalar>* matrix : {&B_, &P_}) {
            for (Index k = 0; k < matrix->size(); ++k) {
                (*matrix)(k) = dice_.between(-6, 6);
            }
        }
        for (Index i = 0; i < B_.rows(); ++i) {
            rows_.push_back(Bounds::at_most(dice_.between(3, 12)));
        }
        for (int j = 0; j < n_; ++j) {
            columns_.push_back(Bounds::between(0, dice_.between(1, 4)));
        }
        add(strain);
        if (dice_.one_in(6)) {
            cone_ = random_cone<Scalar>(q_, dice_);
        }
        sense_ = dice_.one_in(5) ? setopt::Sense::max : setopt::Sense::min;
    }

    /// Orders it by {0}, or by a single ray.
    void flatten_cone() {
        setopt::Vector<Scalar> ray = setopt::Vector<Scalar>::Zero(q_);
        for (Index i = 0, count = dice_.one_in(3) ? q_ : 0; i < count; ++i) {
            ray(i) = dice_.between(-1, 2);
        }
        cone_ = setopt::Cone<Scalar>::from_generators(ray);
    }

    [[nodiscard]] setopt::VectorProblem<Scalar> vector_problem() const {
        return {{B_.sparseView(), rows_, columns_}, P_, cone_, sense_};
    }

    /// Decisions often cost nothing by themselves, so that many of them reach the same vertex.
    [[nodiscard]] setopt::SetProblem<Scalar> set_problem() {
        setopt::VectorProblem<Scalar> relaxation = vector_problem();
        std::vector<Index> decisions = dice_.permutation(n_);
        decisions.resize(static_cast<std::size_t>(dice_.between(1, 3)));
        for (const Index j : decisions) {
            if (dice_.one_in(2)) {
                relaxation.P.col(j).setZero();
            }
        }
        return {std::move(relaxation), std::move(decisions)};
    }

private:
    using Bounds = setopt::Bounds<Scalar>;

    Index add_row(const Bounds& bounds) {
        B_.conservativeResizeLike(setopt::Matrix<Scalar>::Zero(B_.rows() + 1, B_.cols()));
        rows_.push_back(bounds);
        return B_.rows() - 1;
    }

    Index add_column(const Bounds& bounds) {
        for (setopt::Matrix<Scalar>* matrix : {&B_, &P_}) {
            matrix->conservativeResizeLike(setopt::Matrix<Scalar>::Zero(matrix->rows(), matrix->cols() + 1));
        }
        columns_.push_back(bounds);
        return B_.cols() - 1;
    }

    /// So that no row keeps the last column small.
    void free_last_column() {
        columns_[n_ - 1].upper = huge_;
        B_.col(n_ - 1) = -B_.col(n_ - 1).cwiseAbs();
    }

    void add(Strain strain) {
        switch (strain) {
        case Strain::active_bound:
            return free_last_column();
        case Strain::penalty:
            P_(dice_.between(0, q_ - 1), n_ - 1) = dice_.one_in(4) ? -huge_ : huge_;
            return;
        case Strain::big_m:
            return add_big_m();
        case Strain::idle_loop:
            return add_idle_loop();
        case Strain::cluster:
            return add_cluster();
        }
    }

    void add_big_m() {
        if (dice_.one_in(2)) {
            free_last_column();
        }
        const Index row = add_row(Bounds::at_most(0));
        B_(row, n_ - 1) = 1;
        B_(row, dice_.between(0, n_ - 2)) = -huge_;
    }

    /// The last column becomes the difference of two fluxes.
    void add_idle_loop() {
        const Bounds flux = Bounds::between(1 - huge_, huge_ - 1);
        const Index row = add_row(Bounds::fixed(0));
        const Index forth = add_column(flux);
        const Index back = add_column(flux);
        B_(row, n_ - 1) = dice_.between(1, 9);
        B_(row, n_ - 1) /= dice_.one_in(2) ? 10 : 100'000;
        B_(row, forth) = -1;
        B_(row, back) = 1;
    }

    void add_cluster() {
        for (int copies = dice_.between(2, 4); copies > 0; --copies) {
            const Index model = dice_.between(0, 1);
            const auto nudged = [&](const Scalar& value) { return (value * huge_ + dice_.between(-3, 3)) / huge_; };
            const Index row = add_row(Bounds::at_most(nudged(*rows_[model].upper)));
            for (int j = 0; j < n_; ++j) {
                B_(row, j) = nudged(B_(model, j));
            }
        }
    }

    Dice dice_;
    int q_;
    int n_;
    Scalar huge_ = 1;
    setopt::Matrix<Scalar> B_;
    setopt::Matrix<Scalar> P_;
    std::vector<Bounds> rows_;
    std::vector<Bounds> columns_;
    std::optional<setopt::Cone<Scalar>> cone_;
    setopt::Sense sense_ = setopt::Sense::min;
};

/// Adds rows and columns that concern no objective, so that the problem is no longer small.
inline void add_ballast(setopt::VectorProblem<double>& problem) {
    constexpr Index size = 23;
    setopt::Constraints<double>& constraints = problem.constraints;
    setopt::Matrix<double> B = constraints.B;
    B.conservativeResizeLike(setopt::Matrix<double>::Zero(B.rows() + size, B.cols() + size));
    for (Index i = 0; i < size; ++i) {
        for (Index j = 0; j < size; ++j) {
            B.bottomRightCorner(size, size)(i, j) = static_cast<double>(1 + (i * j + i + j) % 3);
        }
        constraints.rows.push_back(setopt::Bounds<double>::at_most(5));
        constraints.columns.push_back(setopt::Bounds<double>::between(0, 1));
    }
    constraints.B = B.sparseView();
    problem.P.conservativeResizeLike(setopt::Matrix<double>::Zero(problem.P.rows(), B.cols()));
}

} // namespace support
