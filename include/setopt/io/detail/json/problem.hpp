#pragma once

#include <setopt/io/detail/json/value.hpp>
#include <setopt/io/problem_file.hpp>

#include <optional>
#include <string>

namespace setopt::detail {

/// A matrix whose number of rows is known, which tells whether a flat list is a row or a column.
template <Number Scalar>
Matrix<Scalar> read_matrix(const JsonValue& value, Index rows, const std::string& reason) {
    Matrix<Scalar> matrix = read_rows<Scalar>(value);
    if (matrix.rows() == 0) {
        return Matrix<Scalar>(rows, 0);
    }
    if (rows == 1 && is_flat(value)) {
        return matrix.transpose();
    }
    if (matrix.rows() != rows) {
        value.refuse("has " + std::to_string(matrix.rows()) + " rows, but needs " + std::to_string(rows) + ": " +
                     reason);
    }
    return matrix;
}

inline Sense read_sense(const std::optional<JsonValue>& sense) {
    if (!sense || is_keyword(sense->string(), "min")) {
        return Sense::min;
    }
    if (!is_keyword(sense->string(), "max")) {
        sense->refuse("is " + excerpt(sense->string()) + R"(, but must be "min" or "max")");
    }
    return Sense::max;
}

/// The paper's form: A x + B y >= b, ordered by the cone Z^T y >= 0.
template <Number Scalar>
io::ProblemFile<Scalar> read_json_problem(const JsonTree& tree) {
    const Source& source = *tree.source;
    const JsonValue root(tree);
    root.allow_keys({"A", "B", "b", "Z", "sense"});
    const Vector<Scalar> b = read_vector<Scalar>(root.at("b"));
    const Matrix<Scalar> A = read_matrix<Scalar>(root.at("A"), b.size(), R"(one for each entry of "b")");
    const Matrix<Scalar> B = read_matrix<Scalar>(root.at("B"), b.size(), R"(one for each entry of "b")");
    const FileLimits& limits = source.limits();
    if (B.cols() == 0 || B.cols() > limits.dimension) {
        root.at("B").refuse("has " + std::to_string(B.cols()) +
                            " columns, one for each objective; the limits are 1 and " +
                            std::to_string(limits.dimension));
    }
    if (B.cols() * (A.cols() + B.cols()) > limits.dense_entries) {
        root.at("A").refuse("is too wide: objectives times columns is above the limit of " +
                            std::to_string(limits.dense_entries));
    }
    std::optional<Cone<Scalar>> cone;
    if (const std::optional<JsonValue> normals = root.find("Z")) {
        const Matrix<Scalar> Z = read_matrix<Scalar>(*normals, B.cols(), R"(one for each column of "B")");
        if (Z.cols() == 0) {
            normals->refuse(
                "is empty; leave it out for the non-negative orthant, or give a column of zeros for the whole space");
        }
        cone = source.blame(normals->line(), [&] { return Cone<Scalar>::from_inequalities(Z); });
    }
    return {SetProblem<Scalar>(A, B, b, std::move(cone), read_sense(root.find("sense"))), {}};
}

} // namespace setopt::detail
