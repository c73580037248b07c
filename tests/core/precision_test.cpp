#include "support/catch.hpp"

#include <setopt/core/detail/compensated.hpp>
#include <setopt/core/detail/short_fraction.hpp>

#include <cmath>
#include <numbers>
#include <random>

namespace precision_tests {

using setopt::Rational;
using namespace setopt::detail;

TEST_CASE("a double stands for the short decimal or the small fraction that rounds to it") {
    CHECK(as_meant(0.1) == Rational(1, 10));
    CHECK(as_meant(-1.0 / 3) == Rational(-1, 3));
    CHECK(as_meant(0.000223) == Rational(223, 1'000'000));
    CHECK(as_meant(999'999.0) == 999'999);
    CHECK(as_meant(0.0) == 0);
    CHECK(as_fraction(std::ldexp(0.1, -20)) == Rational(1, 10 * 1'048'576));
    CHECK(!is_short(std::numbers::pi));
    CHECK(as_fraction(std::numbers::pi) == Rational(std::numbers::pi));
}

TEST_CASE("the number that a double stands for rounds to that double") {
    std::mt19937_64 random(1);
    int taken_as_short = 0;
    for (int k = 0; k < 20'000; ++k) {
        const double value = std::ldexp(static_cast<double>(random() >> 11U), k % 200 - 150);
        CHECK(static_cast<double>(as_meant(value)) == value);
        CHECK(static_cast<double>(as_fraction(value)) == value);
        taken_as_short += is_short(value) ? 1 : 0;
    }
    CHECK(taken_as_short < 200);
}

TEST_CASE("compensated sums keep what doubles lose") {
    Compensated sum;
    for (const double term : {1e20, 3.0, -1e20}) {
        sum.add(term);
    }
    CHECK(sum.value() == 3);

    Compensated square;
    square.add_product({1 + 0x1p-40}, {1 - 0x1p-40});
    CHECK(square.above({1}) == -0x1p-80);

    Compensated tenths = Datum(0.1).number;
    tenths.add(Datum(0.2).number);
    CHECK(difference(tenths, Datum(0.3).number) == 0);
    CHECK(Datum(0.1).rounding == 0);
    CHECK(Datum(std::numbers::pi).rounding > 0);
}

} // namespace precision_tests
