#include "support/catch.hpp"

#include <setopt/core/scalar.hpp>

#include <limits>

using setopt::Rational;

TEST_CASE("rationals are kept in lowest terms, and throw where GMP would abort") {
    CHECK(Rational(14, -6).str() == "-7/3");
    CHECK(Rational(1, 3) + Rational(1, 6) == Rational(1, 2));
    CHECK(Rational(1, 3) < Rational(1, 2));
    CHECK_THROWS_AS(Rational(1, 0), setopt::InputError);
    CHECK_THROWS_AS(Rational(std::numeric_limits<double>::infinity()), setopt::InputError);
}

TEST_CASE("a decimal survives the way from a double to a rational and back") {
    CHECK(Rational(0.1) != Rational(1, 10));
    CHECK(setopt::detail::as_written(0.1) == Rational(1, 10));
    CHECK(setopt::detail::as_written(-2.5e3) == -2500);
    for (const double value : {0.0, 0.1, -0.7, 1e-300, 123456.789, 1.0 / 3}) {
        CHECK(static_cast<double>(setopt::detail::as_written(value)) == value);
    }
}
