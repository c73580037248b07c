#pragma once

#include <setopt/core/detail/text_writer.hpp>
#include <setopt/core/detail/vectors.hpp>
#include <setopt/io/detail/cdd/matrix.hpp>
#include <setopt/io/detail/text/number.hpp>

#include <algorithm>
#include <ostream>

namespace setopt::detail {

/// Scales the rows whose length does not matter to coprime integers. For a `real` file, only those that doubles can
/// then hold exactly. Each such row has an entry of magnitude 1, so its common denominator is the right factor.
inline void scale_to_integers(CddMatrix<Rational>& matrix) {
    for (Index i = 0; i < matrix.rows.rows(); ++i) {
        auto row = matrix.rows.row(i);
        if (matrix.has_generators && !is_zero(row(0))) {
            continue;
        }
        mpz_class denominator = 1;
        for (Index j = 0; j < row.size(); ++j) {
            if (mpz_divisible_p(denominator.get_mpz_t(), row(j).gmp().get_den_mpz_t()) == 0) {
                denominator = lcm(denominator, row(j).gmp().get_den());
            }
        }
        if (denominator == 1) {
            continue;
        }
        constexpr double whole_doubles = 0x1p53;
        if (!matrix.is_real || largest_entry(row) * Rational(mpq_class(denominator)) <= Rational(whole_doubles)) {
            for (Index j = 0; j < row.size(); ++j) {
                mpq_class& entry = row(j).gmp();
                entry.get_num() *= denominator / entry.get_den();
                entry.get_den() = 1;
            }
        }
    }
}

/// Rationals are rounded to the nearest doubles if the matrix calls itself real.
template <Number Scalar>
void write_cdd(std::ostream& stream, CddMatrix<Scalar> matrix, [[maybe_unused]] bool keeps_scale = false) {
    const Matrix<Scalar>& rows = matrix.rows;
    bool is_integer = false;
    if constexpr (is_exact<Scalar>) {
        if (!keeps_scale) {
            scale_to_integers(matrix);
        }
        is_integer = std::all_of(rows.data(), rows.data() + rows.size(),
                                 [](const Rational& entry) { return entry.gmp().get_den() == 1; });
    }
    const Matrix<double> rounded = matrix.is_real ? nearest_doubles(rows) : Matrix<double>();
    TextWriter out(stream);
    out << (matrix.has_generators ? "V" : "H") << "-representation\n";
    if (const auto count = std::ranges::count(matrix.linear, true); count > 0) {
        out << "linearity " << count;
        for (Index i = 0; i < rows.rows(); ++i) {
            if (matrix.linear[i]) {
                out << ' ' << i + 1;
            }
        }
        out << '\n';
    }
    out << "begin\n" << rows.rows() << ' ' << rows.cols();
    out << (matrix.is_real ? " real\n" : is_integer ? " integer\n" : " rational\n");
    for (Index i = 0; i < rows.rows(); ++i) {
        if (matrix.is_real) {
            out.join(rounded.row(i), " ");
        } else {
            out.join(rows.row(i), " ");
        }
        out << '\n';
    }
    out << "end\n";
    out.flush();
}

} // namespace setopt::detail
