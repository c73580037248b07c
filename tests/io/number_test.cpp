#include "support/catch.hpp"

#include <setopt/core/detail/text_writer.hpp>
#include <setopt/io/detail/text/number.hpp>

#include <bit>
#include <cstdint>
#include <random>
#include <sstream>
#include <string>

using setopt::Rational;
using setopt::detail::parse_number;

namespace {

template <class Write>
std::string written_text(Write write, std::string_view quote = "") {
    std::ostringstream stream;
    setopt::detail::TextWriter out(stream, quote);
    write(out);
    out.flush();
    return stream.str();
}

} // namespace

TEST_CASE("numbers are read as written in rationals, and to the nearest double") {
    const auto [text, value] = GENERATE(table<std::string, Rational>({
        {"3", 3},
        {"+3", 3},
        {"-0", 0},
        {"010", 10},
        {"0.1", {1, 10}},
        {"-.5", {-1, 2}},
        {"+2.", 2},
        {"1e3", 1000},
        {"1.5E-2", {3, 200}},
        {"25e+00", 25},
        {"-7/3", {-7, 3}},
        {"+08/012", {2, 3}},
        {"18446744073709551616", Rational(18446744073709551616.0)},
    }));
    CAPTURE(text);
    CHECK(parse_number<Rational>(text) == value);
    CHECK(parse_number<double>(text) == static_cast<double>(value));
}

TEMPLATE_TEST_CASE("what is no finite number is refused with the cause", "", double, Rational) {
    const auto [text, cause] = GENERATE(table<std::string, std::string>({
        {"1,5", "comma"},
        {"1,000.5", "comma"},
        {"nan", "not a finite"},
        {"-Inf", "not a finite"},
        {"1/0", "divides by zero"},
        {"", "not a number"},
        {".", "not a number"},
        {"+-1", "not a number"},
        {"1e", "not a number"},
        {"0x10", "not a number"},
        {"1.5/2", "not a number"},
        {"1/-2", "not a number"},
        {"/2", "not a number"},
        {"1.2.3", "not a number"},
        {"5%", "not a number"},
        {"nan(1)", "not a number"},
        {"1e999999999", "limit of 1000"},
        {"1e-99999999999999999999999", "limit of 1000"},
        {"0." + std::string(100'000, '1'), "limit of 100000 characters"},
    }));
    CHECK_THROWS_WITH(parse_number<TestType>(text), mentions(cause));
}

TEST_CASE("a number beyond the range of doubles is refused, not turned into zero or infinity") {
    for (const char* text : {"1e400", "-1e400", "1e-400"}) {
        CHECK_THROWS_WITH(parse_number<double>(text), mentions("range of doubles"));
        CHECK(parse_number<Rational>(text) != 0);
    }
}

TEST_CASE("written doubles read back unchanged") {
    std::mt19937_64 random(1);
    for (int i = 0; i < 2000; ++i) {
        const auto value = i == 0 ? 5e-324 : std::bit_cast<double>(random());
        if (std::isfinite(value)) {
            REQUIRE(parse_number<double>(written_text([&](auto& out) { out << value; })) == value);
        }
    }
    CHECK(written_text([](auto& out) { out << -0.0 << ' ' << 0.1 << ' ' << -3.0; }) == "0 0.1 -3");
}

TEST_CASE("a sparse vector is written like its dense form") {
    std::mt19937 random(2);
    for (const setopt::Index size : {0, 1, 2, 3, 257, 258, 40'000}) {
        for (const unsigned rarity : {1U, 2U, 1000U}) {
            setopt::SparseVector<Rational> sparse(size);
            for (setopt::Index i = 0; i < size; ++i) {
                if (random() % rarity == 0) {
                    sparse.insertBack(i) = Rational(i + 1, 3);
                }
            }
            const setopt::Vector<Rational> dense = sparse;
            REQUIRE(written_text([&](auto& out) { out.join(sparse, ","); }, "'") ==
                    written_text([&](auto& out) { out.join(dense, ","); }, "'"));
        }
    }
}
