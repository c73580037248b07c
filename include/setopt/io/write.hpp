#pragma once

#include <setopt/core/detail/text_writer.hpp>
#include <setopt/io/detail/json/math_opt_format_writer.hpp>
#include <setopt/io/detail/lp/writer.hpp>
#include <setopt/io/detail/mps/writer.hpp>
#include <setopt/set/problem.hpp>

#include <ostream>
#include <string>
#include <vector>

namespace setopt {
namespace detail {

template <Number Scalar>
void write_entries(TextWriter& out, char type, const SparseMatrix<Scalar>& matrix, Index first_column = 1) {
    for (Index j = 0; j < matrix.cols(); ++j) {
        for (typename SparseMatrix<Scalar>::InnerIterator entry(matrix, j); entry; ++entry) {
            out << type << ' ' << entry.row() + 1 << ' ' << j + first_column << ' ' << entry.value() << '\n';
        }
    }
}

template <Number Scalar>
void write_bounds(TextWriter& out, char type, const std::vector<Bounds<Scalar>>& bounds) {
    for (std::size_t i = 0; i < bounds.size(); ++i) {
        const auto& [lower, upper] = bounds[i];
        out << type << ' ' << i + 1;
        if (bounds[i].is_fixed()) {
            out << " s " << *lower;
        } else if (lower && upper) {
            out << " d " << *lower << ' ' << *upper;
        } else if (lower) {
            out << " l " << *lower;
        } else if (upper) {
            out << " u " << *upper;
        } else {
            out << " f";
        }
        out << '\n';
    }
}

template <Number Scalar>
void write_vlp_lines(std::ostream& stream, const VectorProblem<Scalar>& problem, const std::vector<Index>* decisions) {
    if (!problem.constraints.is_continuous()) {
        refuse("the model has integer or semi-continuous variables, which a ", decisions != nullptr ? ".slp" : ".vlp",
               " file cannot hold; write LP, MPS or MathOptFormat, or relax the model");
    }
    const SparseMatrix<Scalar>& B = problem.constraints.B;
    const SparseMatrix<Scalar> P = checked_sparse<Scalar>("P", problem.P);
    TextWriter out(stream);
    out << (decisions != nullptr ? "p slp " : "p vlp ") << (problem.sense == Sense::min ? "min " : "max ") << B.rows()
        << ' ' << B.cols() << ' ' << B.nonZeros() << ' ' << P.rows() << ' ' << P.nonZeros();
    if (problem.cone || problem.c) { // Bensolve takes a c only with a cone
        const Cone<Scalar> order = ordering_cone(problem);
        // Rounding splits the faces of a degenerate cone, and does so least in the shorter list.
        const bool dual = all_normals(order).cols() < all_generators(order).cols();
        const Matrix<Scalar> columns = dual ? all_normals(order) : all_generators(order);
        const SparseMatrix<Scalar> cone = checked_sparse<Scalar>("cone", columns);
        out << (dual ? " dualcone " : " cone ") << cone.cols() << ' ' << cone.nonZeros() << '\n';
        write_entries(out, 'k', cone);
    } else {
        out << '\n';
    }
    if (problem.c) {
        write_entries(out, 'k', checked_sparse<Scalar>("c", *problem.c), 0);
    }
    write_entries(out, 'a', B);
    write_entries(out, 'o', P);
    write_bounds(out, 'i', problem.constraints.rows);
    write_bounds(out, 'j', problem.constraints.columns);
    for (std::size_t i = 0; decisions != nullptr && i < decisions->size(); ++i) {
        out << "x " << (*decisions)[i] + 1 << '\n';
    }
    out << "e\n";
    out.flush();
}

} // namespace detail

namespace io {

/// Writes Bensolve's .vlp format. Rationals are written as fractions, which Bensolve itself does not read. A problem
/// that is not continuous throws `InputError`.
template <Number Scalar>
void write_problem(std::ostream& stream, const VectorProblem<Scalar>& problem) {
    detail::validate(problem);
    detail::write_vlp_lines(stream, problem, nullptr);
}

/// Writes the .slp format.
template <Number Scalar>
void write_problem(std::ostream& stream, const SetProblem<Scalar>& problem) {
    detail::write_vlp_lines(stream, problem.relaxation(), &problem.decisions());
}

/// Writes CPLEX's LP format, and returns a warning for each kind of thing that it had to change, such as names. A cone
/// that does not give each objective a sense throws `InputError`.
template <Number Scalar>
std::vector<std::string> write_lp(std::ostream& stream, const VectorProblem<Scalar>& problem) {
    return detail::LpWriter<Scalar>(stream, problem).write();
}

/// The same for the free MPS format.
template <Number Scalar>
std::vector<std::string> write_mps(std::ostream& stream, const VectorProblem<Scalar>& problem) {
    return detail::MpsWriter<Scalar>(stream, problem).write();
}

/// The same for MathOptFormat.
template <Number Scalar>
std::vector<std::string> write_math_opt_format(std::ostream& stream, const VectorProblem<Scalar>& problem) {
    return detail::MathOptFormatWriter<Scalar>(stream, problem).write();
}

} // namespace io
} // namespace setopt
