#include "support/catch.hpp"
#include "support/comparison.hpp"
#include "support/random_problems.hpp"

#include <setopt/enumeration/cdd.hpp>
#include <setopt/enumeration/incremental.hpp>

#include <stdexcept>
#include <thread>
#include <vector>

#if defined(dd_add) || defined(ddf_almostzero) || defined(GMPRATIONAL)
#error "the macros of cddlib must stay out of users' code"
#endif

namespace enumeration_tests {

using namespace setopt;
using enumeration::Cdd;
using enumeration::Incremental;
namespace rows = detail::rows;

template <class Backend, class Field>
struct Policy {
    static_assert(EnumerationBackend<Backend, Field>);
    using Scalar = Field;
    static enumeration::Generators<Field> run(const Matrix<Field>& H, const enumeration::Settings& settings = {}) {
        return Backend::enumerate(H, settings);
    }
};
using CddDouble = Policy<Cdd, double>;
using CddRational = Policy<Cdd, Rational>;
using IncrementalDouble = Policy<Incremental<double>, double>;
using IncrementalRational = Policy<Incremental<Rational>, Rational>;

/// The cone over the cross-polytope, whose 2 q rays each lie on half of the 2^q hyperplanes.
template <class Scalar>
Matrix<Scalar> cross_cone(int q) {
    Matrix<Scalar> H = Matrix<Scalar>::Ones(1 << q, q + 1);
    for (int i = 0; i < H.rows(); ++i) {
        for (int j = 0; j < q; ++j) {
            H(i, j) = (i >> j) % 2 == 0 ? 1 : -1;
        }
    }
    return H;
}

Matrix<Rational> degenerate_rows(support::Dice& dice) {
    Matrix<Rational> H(dice.between(0, 9), dice.between(1, 5));
    for (Index i = 0; i < H.rows(); ++i) {
        for (Index j = 0; j < H.cols(); ++j) {
            H(i, j) = i > 0 && j + 1 == H.cols() ? dice.between(0, 2) : dice.between(-1, 1);
        }
        if (i > 1 && dice.one_in(6)) {
            H.row(i) = -H.row(i - 1) - H.row(i - 2) * Rational(dice.between(0, 1));
        }
    }
    return H;
}

/// The hyperplanes through each extreme ray, found by trying every set of rows.
std::vector<rows::IndexSet> faces_by_brute_force(const Matrix<Rational>& H) {
    const Index rank = rows::Span(H, 0).rank();
    std::vector<rows::IndexSet> faces;
    for (int mask = 0; mask < 1 << H.rows(); ++mask) {
        rows::IndexSet chosen;
        for (Index i = 0; i < H.rows(); ++i) {
            if ((mask >> i) % 2 == 1) {
                chosen.push_back(i);
            }
        }
        if (std::ssize(chosen) != rank - 1) {
            continue;
        }
        const Matrix<Rational> kernel = rows::Span(rows::select(H, chosen), 0).complement();
        const Matrix<Rational> rays = rows::stack<Rational>(kernel, -kernel);
        for (Index k = 0; k < rays.rows() && kernel.rows() == H.cols() - rank + 1; ++k) {
            const Vector<Rational> slacks = H.lazyProduct(rays.row(k).transpose());
            if (slacks.minCoeff() >= 0 && slacks.maxCoeff() > 0) {
                faces.push_back(rows::incidence<Rational>(rays.row(k), H, 0).front());
            }
        }
    }
    std::sort(faces.begin(), faces.end());
    faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
    return faces;
}

/// A change of coordinates with thirds and sevenths, after which doubles meet each degeneracy only up to rounding.
template <class Scalar>
Matrix<Scalar> sheared(Matrix<Rational> H) {
    for (Index j = 0; j + 1 < H.cols(); ++j) {
        H.col(j + 1) += H.col(j) * Rational(2, 7);
        H.col(j) -= H.col(j + 1) * Rational(1, 3);
    }
    return rows::cast<Scalar>(H);
}

#define SETOPT_ENUMERATIONS CddDouble, CddRational, IncrementalDouble, IncrementalRational

TEMPLATE_TEST_CASE("An enumeration gives the whole space as lines, and {0} as nothing", "", SETOPT_ENUMERATIONS) {
    using Scalar = typename TestType::Scalar;
    for (const Index count : {0, 2}) {
        const auto space = TestType::run(Matrix<Scalar>::Zero(count, 3));
        CHECK(space.rays.rows() == 0);
        CHECK(rows::Span(space.lines, 1e-9).rank() == 3);
    }
    const auto origin = TestType::run(support::rows_of<Scalar>({{1, 0}, {0, 1}, {-1, -1}}));
    CHECK(origin.rays.rows() + origin.lines.rows() == 0);
    CHECK(origin.rays.cols() == 2);
}

TEMPLATE_TEST_CASE("An enumeration finds each extreme ray once, as brute force does", "", SETOPT_ENUMERATIONS) {
    using Scalar = typename TestType::Scalar;
    for (int seed = 0; seed < 80; ++seed) {
        CAPTURE(seed);
        support::Dice dice(seed);
        const Matrix<Rational> exact = degenerate_rows(dice);
        const Matrix<Scalar> H = rows::normalized(sheared<Scalar>(exact));
        const auto [rays, lines] = TestType::run(H);
        auto faces = rows::incidence(rows::normalized(rays), H, 1e-10);
        std::sort(faces.begin(), faces.end());
        REQUIRE(faces == faces_by_brute_force(exact));
        REQUIRE(lines.rows() == H.cols() - rows::Span(exact, 0).rank());
        const Matrix<double> products =
            rows::cast<double>(H).lazyProduct(rows::cast<double>(rows::with_both_senses(rays, lines)).transpose());
        REQUIRE((products.array() >= -1e-10).all());
    }
}

TEMPLATE_TEST_CASE("An enumeration does not split rays that lie on many hyperplanes", "", SETOPT_ENUMERATIONS) {
    CHECK(TestType::run(sheared<typename TestType::Scalar>(cross_cone<Rational>(6))).rays.rows() == 12);
}

TEMPLATE_TEST_CASE("An enumeration resolves features far below cddlib's own tolerance", "", SETOPT_ENUMERATIONS) {
    using Scalar = typename TestType::Scalar;
    // A square, with 1e-9 of a corner cut off.
    const Scalar offset = Scalar(2) - Scalar(1) / Scalar(1'000'000'000);
    const auto H = support::rows_of<Scalar>({{1, 0, 0}, {0, 1, 0}, {-1, 0, 1}, {0, -1, 1}, {-1, -1, offset}});
    CHECK(TestType::run(H).rays.rows() == 5);
}

TEMPLATE_TEST_CASE("An enumeration can be stopped by its heartbeat, and used again", "", SETOPT_ENUMERATIONS) {
    const auto H = cross_cone<typename TestType::Scalar>(7);
    Heartbeat heartbeat([] { throw std::range_error("stop"); });
    CHECK_THROWS_AS(TestType::run(H, {.heartbeat = &heartbeat}), std::range_error);
    CHECK(TestType::run(cross_cone<typename TestType::Scalar>(3)).rays.rows() == 6);
}

TEMPLATE_TEST_CASE("Enumerations of different sizes can run at once", "[threads]", SETOPT_ENUMERATIONS) {
    std::vector<Index> counts(4);
    {
        std::vector<std::jthread> threads;
        threads.reserve(counts.size());
        for (int k = 0; k < 4; ++k) {
            threads.emplace_back([&counts, k] {
                for (int round = 0; round < 5; ++round) {
                    counts[k] += TestType::run(cross_cone<typename TestType::Scalar>(k + 2)).rays.rows();
                }
            });
        }
    }
    CHECK(counts == std::vector<Index>{20, 30, 40, 50});
}

#undef SETOPT_ENUMERATIONS

TEST_CASE("Cdd's rational fallback undoes what rounding did to degenerate and flat cones") {
    int flat = 0;
    for (int seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        support::Dice dice(seed);
        const Matrix<Rational> exact = degenerate_rows(dice);
        const Matrix<double> H = rows::normalized(sheared<double>(exact));
        if (rows::Span(exact, 0).rank() == H.cols() && H.cwiseAbs().rowwise().sum().minCoeff() > 0) {
            const Matrix<double> rays = detail::merged_exact_rays(H, {}, detail::cdd::extreme_rays);
            auto faces = rows::incidence(rays, H, 1e-10);
            std::sort(faces.begin(), faces.end());
            REQUIRE(faces == faces_by_brute_force(exact));
            flat += rays.rows() > 0 && rows::Span(rays, 1e-9).rank() < H.cols() ? 1 : 0;
        }
    }
    CHECK(flat > 5);
}

} // namespace enumeration_tests
