#pragma once

// cddlib's .ine and .ext files. A row (b, a) of an H-representation means b + a * y >= 0. A row of a V-representation
// is (1, point) or (0, direction). The rows named by `linearity` count with both signs.

#include <setopt/io/detail/cdd/parser.hpp>
#include <setopt/io/detail/cdd/writer.hpp>
#include <setopt/polyhedron/polyhedron.hpp>

#include <filesystem>
#include <istream>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace setopt {
namespace io {

enum class Representation { inequalities, generators };

/// What an .ine or .ext file holds.
template <Number Scalar = double>
struct PolyhedronFile {
    Polyhedron<Scalar> polyhedron;
    Representation representation = Representation::inequalities;
    bool is_real = false; ///< the file calls its numbers `real`, not `integer` or `rational`
    std::vector<std::string> warnings;
};

} // namespace io

namespace detail {

/// The chosen rows, without their first entry.
template <Number Scalar>
Matrix<Scalar> tails(const Matrix<Scalar>& rows, const std::vector<Index>& chosen) {
    return rows(chosen, Eigen::lastN(rows.cols() - 1));
}

template <Number Scalar>
Polyhedron<Scalar> bounded_by(const CddMatrix<Scalar>& matrix) {
    std::vector<Index> inequalities;
    std::vector<Index> equations;
    for (Index i = 0; i < matrix.rows.rows(); ++i) {
        (matrix.linear[i] ? equations : inequalities).push_back(i);
    }
    const auto right_side = [&](const std::vector<Index>& chosen) { return Vector<Scalar>(-matrix.rows(chosen, 0)); };
    return Polyhedron<Scalar>::from_inequalities(tails(matrix.rows, inequalities), right_side(inequalities),
                                                 tails(matrix.rows, equations), right_side(equations));
}

template <Number Scalar>
Polyhedron<Scalar> generated_by(CddMatrix<Scalar>& matrix) {
    Matrix<Scalar>& rows = matrix.rows;
    // A point listed under `linearity` turns each other point into its difference from that one.
    for (Index pivot = 0; pivot < rows.rows(); ++pivot) {
        if (matrix.linear[pivot] && !is_zero(rows(pivot, 0))) {
            for (Index i = 0; i < rows.rows(); ++i) {
                if (i != pivot && !is_zero(rows(i, 0))) {
                    rows.row(i) -= rows.row(pivot);
                }
            }
        }
    }
    std::vector<Index> points;
    std::vector<Index> directions;
    std::vector<Index> lines;
    for (Index i = 0; i < rows.rows(); ++i) {
        (!is_zero(rows(i, 0)) ? points : matrix.linear[i] ? lines : directions).push_back(i);
    }
    const bool is_cone = points.empty() && rows.rows() > 0;
    const Matrix<Scalar> corners = is_cone ? Matrix<Scalar>::Zero(1, rows.cols() - 1) : tails(rows, points);
    return Polyhedron<Scalar>::from_generators(corners, tails(rows, directions), tails(rows, lines));
}

template <Number Scalar>
io::PolyhedronFile<Scalar> as_file(CddMatrix<Scalar> matrix) {
    io::PolyhedronFile<Scalar> file;
    file.polyhedron = matrix.has_generators ? generated_by(matrix) : bounded_by(matrix);
    file.representation = matrix.has_generators ? io::Representation::generators : io::Representation::inequalities;
    file.is_real = matrix.is_real;
    file.warnings = std::move(matrix.warnings);
    return file;
}

template <Number Scalar>
io::PolyhedronFile<Scalar> parse_polyhedron(const Source& source) {
    CddMatrix<Scalar> matrix = CddParser<Scalar>(source).parse();
    if (matrix.task_line > 0) {
        matrix.warnings.push_back(source.message(matrix.task_line, "this option is ignored; 'convert' follows it"));
    }
    return as_file(std::move(matrix));
}

template <Number Scalar>
CddMatrix<Scalar> cdd_matrix(const Polyhedron<Scalar>& polyhedron, io::Representation representation) {
    const Index q = polyhedron.ambient_dimension();
    CddMatrix<Scalar> matrix;
    matrix.has_generators = representation == io::Representation::generators;
    matrix.is_real = !is_exact<Scalar>;
    matrix.rows.resize(matrix.has_generators
                           ? polyhedron.vertices().rows() + polyhedron.directions().rows() + polyhedron.lines().rows()
                           : polyhedron.facets().rows() + polyhedron.equations().rows(),
                       q + 1);
    // `first` starts a generator's row; an inequality's starts with its right side.
    const auto append = [&](const Matrix<Scalar>& list, int first, bool linear) {
        const Index start = std::ssize(matrix.linear);
        for (Index i = 0; i < list.rows(); ++i) {
            matrix.rows(start + i, 0) = matrix.has_generators ? Scalar(first) : -list(i, q);
            matrix.rows.row(start + i).tail(q) = list.row(i).head(q);
            matrix.linear.push_back(linear);
        }
    };
    if (matrix.has_generators) {
        append(polyhedron.vertices(), 1, false);
        append(polyhedron.directions(), 0, false);
        append(polyhedron.lines(), 0, true);
    } else {
        append(polyhedron.facets(), 0, false);
        append(polyhedron.equations(), 0, true);
    }
    return matrix;
}

} // namespace detail

namespace io {

/// An `InputError` names the file, the line and the cause.
template <Number Scalar = double>
PolyhedronFile<Scalar> read_polyhedron(const std::filesystem::path& path) {
    return detail::parse_polyhedron<Scalar>(detail::Source::load(path));
}

/// `name` stands for the stream in messages.
template <Number Scalar = double>
PolyhedronFile<Scalar> read_polyhedron(std::istream& stream, const std::string& name = "input") {
    return detail::parse_polyhedron<Scalar>(detail::Source::load(stream, name));
}

/// Inequalities and directions in rationals are scaled to coprime integers.
template <Number Scalar>
void write_polyhedron(std::ostream& stream, const Polyhedron<Scalar>& polyhedron, Representation representation) {
    detail::write_cdd(stream, detail::cdd_matrix(polyhedron, representation));
}

/// With the nearest doubles, as a `real` file. An inequality or a direction is scaled to integers if doubles hold
/// those.
inline void write_rounded_polyhedron(std::ostream& stream, const Polyhedron<Rational>& polyhedron,
                                     Representation representation) {
    detail::CddMatrix<Rational> matrix = detail::cdd_matrix(polyhedron, representation);
    matrix.is_real = true;
    detail::write_cdd(stream, std::move(matrix));
}

} // namespace io
} // namespace setopt
