#pragma once

#include <setopt/set/result.hpp>

#include <array>
#include <cmath>
#include <initializer_list>
#include <type_traits>
#include <vector>

namespace support {

using setopt::Index;

template <class Scalar = double>
setopt::Matrix<Scalar> rows_of(std::initializer_list<std::initializer_list<std::type_identity_t<Scalar>>> rows) {
    return setopt::Matrix<Scalar>(rows);
}

template <class Scalar = double>
setopt::Vector<Scalar> vector_of(std::initializer_list<std::type_identity_t<Scalar>> entries) {
    return setopt::Matrix<Scalar>({entries}).transpose();
}

template <class Scalar>
bool equal(const setopt::Matrix<Scalar>& left, const setopt::Matrix<Scalar>& right) {
    return left.rows() == right.rows() && left.cols() == right.cols() && left == right;
}

template <class Scalar>
std::vector<setopt::Vector<Scalar>> decisions_of(const setopt::SetResult<Scalar>& result) {
    std::vector<setopt::Vector<Scalar>> decisions;
    for (const auto& [x, value] : result.minimizers) {
        decisions.push_back(x);
    }
    return decisions;
}

/// Vertices, directions, lines, facets and equations.
template <class Scalar>
std::array<Index, 5> counts(const setopt::Polyhedron<Scalar>& set) {
    return {set.vertices().rows(), set.directions().rows(), set.lines().rows(), set.facets().rows(),
            set.equations().rows()};
}

/// Whether the generators of `inner` satisfy the inequalities of `outer`, up to `room`.
template <class Inner, class Outer>
bool lies_in(const setopt::Polyhedron<Inner>& inner, const setopt::Polyhedron<Outer>& outer, double room) {
    const auto satisfy = [&](const setopt::Matrix<Inner>& generators, double last, bool are_lines) {
        for (const auto* halfspaces : {&outer.facets(), &outer.equations()}) {
            const bool is_two_sided = are_lines || halfspaces == &outer.equations();
            for (Index k = 0; k < halfspaces->rows() * generators.rows(); ++k) {
                const Index h = k / generators.rows();
                double slack = -last * static_cast<double>((*halfspaces)(h, generators.cols()));
                for (Index i = 0; i < generators.cols(); ++i) {
                    slack += static_cast<double>((*halfspaces)(h, i)) *
                             static_cast<double>(generators(k % generators.rows(), i));
                }
                if (slack < -room || (is_two_sided && slack > room)) {
                    return false;
                }
            }
        }
        return true;
    };
    return satisfy(inner.vertices(), 1, false) && satisfy(inner.directions(), 0, false) &&
           satisfy(inner.lines(), 0, true);
}

/// The same counts, and the same set up to `room`.
template <class Left, class Right>
bool agree(const setopt::Polyhedron<Left>& left, const setopt::Polyhedron<Right>& right, double room = 1e-9) {
    if (!left.is_defined() || !right.is_defined()) {
        return left.is_defined() == right.is_defined();
    }
    return counts(left) == counts(right) && lies_in(left, right, room) && lies_in(right, left, room);
}

} // namespace support
