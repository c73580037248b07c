#include "io/samples.hpp"
#include "support/catch.hpp"
#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>

#include <zlib.h>

#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

namespace round_trip_tests {

using namespace setopt;
using Names = std::vector<std::string>;

/// With mixed senses, with bounds that sometimes cross, and half the time with columns of all kinds.
template <class Scalar>
VectorProblem<Scalar> random_model(std::uint64_t seed) {
    VectorProblem<Scalar> problem = support::random_vector_problem<Scalar>(seed);
    support::Dice dice(~seed);
    std::vector<Sense> senses;
    for (Index i = 0; i < problem.P.rows(); ++i) {
        senses.push_back(dice.one_in(2) ? Sense::min : Sense::max);
    }
    set_senses(problem, senses);
    for (auto* list : {&problem.constraints.rows, &problem.constraints.columns}) {
        if (!list->empty() && dice.one_in(20)) {
            list->front() = {0, -1};
        }
    }
    if (dice.one_in(2)) {
        std::vector<Kind> kinds;
        for (Bounds<Scalar>& column : problem.constraints.columns) {
            column = dice.one_in(4) ? Bounds<Scalar>::between(0, 1) : column;
            kinds.push_back(detail::kind_of(dice.one_in(2), dice.one_in(3)));
        }
        detail::set_kinds(problem.constraints, kinds);
    }
    return problem;
}

std::string gzipped(std::string text) {
    z_stream stream{};
    REQUIRE(deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY) == Z_OK);
    std::string packed(deflateBound(&stream, text.size()), '\0');
    stream.next_in = reinterpret_cast<Bytef*>(text.data());
    stream.avail_in = static_cast<uInt>(text.size());
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = static_cast<uInt>(packed.size());
    REQUIRE(deflate(&stream, Z_FINISH) == Z_STREAM_END);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

/// Each finite side of each row, since a format may split a row in two.
template <class Scalar>
std::vector<std::pair<Vector<Scalar>, Scalar>> sides_of(const Constraints<Scalar>& constraints) {
    std::vector<std::pair<Vector<Scalar>, Scalar>> sides;
    const Matrix<Scalar> B = constraints.B;
    for (Index i = 0; i < B.rows(); ++i) {
        for (const auto& [bound, sign] : {std::pair(constraints.rows[i].lower, 1), {constraints.rows[i].upper, -1}}) {
            if (bound && !(B.row(i).isZero(0) && *bound == 0)) {
                sides.emplace_back(B.row(i).transpose() * Scalar(sign), *bound * sign);
            }
        }
    }
    return sides;
}

TEMPLATE_TEST_CASE("a problem comes back unchanged from every format, gzipped or not", "", double, Rational) {
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        const VectorProblem<TestType> problem = random_model<TestType>(seed);
        std::vector<std::ostringstream> streams;
        io::write_lp(streams.emplace_back(), problem);
        io::write_mps(streams.emplace_back(), problem);
        if (problem.constraints.is_continuous()) {
            io::write_problem(streams.emplace_back(), problem);
        }
        if (!problem.cone) {
            io::write_math_opt_format(streams.emplace_back(), problem);
        }
        for (const std::ostringstream& stream : streams) {
            const std::string text = stream.str();
            CAPTURE(seed, text);
            const auto again = io_test::vector_problem<TestType>(seed % 5 == 0 ? gzipped(text) : text);
            REQUIRE(again.P.cols() == problem.P.cols());
            CHECK(again.P == problem.P);
            CHECK(senses_of(again) == senses_of(problem));
            CHECK(again.constraints.columns == problem.constraints.columns);
            CHECK(again.constraints.kinds == problem.constraints.kinds);
            CHECK((sides_of(again.constraints) == sides_of(problem.constraints)));
        }
    }
}

TEST_CASE("a name is written without the characters that reading would replace") {
    Model model;
    for (const std::string name : {"x\xC2\xA0y", "u\xE2\x88\x92v", "s\xEF\xBB\xBFt"}) {
        model.auxiliary(name);
    }
    model.minimize("cost", model.auxiliary("z"));
    std::ostringstream mps;
    CHECK_THAT(io::write_mps(mps, model.vector_problem()).at(0), mentions("as 'x_y', and 2 more"));
    CHECK(io_test::vector_problem(mps.str()).constraints.column_names ==
          std::vector<std::string>{"x_y", "u_v", "s_t", "z"});
}

TEST_CASE("names that other programs would not read are changed, and stay apart") {
    Model model;
    for (const std::string name : {"x[1]", "x(1)", "two words", "2nd", "end", "$cash"}) {
        model.auxiliary(name);
    }
    model.minimize("cost", 7);
    std::ostringstream lp;
    CHECK_THAT(io::write_lp(lp, model.vector_problem()).at(0), mentions("'x[1]' as 'x(1)#2', and 3 more"));
    CHECK(io_test::vector_problem(lp.str()).constraints.column_names ==
          Names{"x(1)#2", "x(1)", "two_words", "_2nd", "_end", "$cash", "Constant"});
    std::ostringstream mps;
    io::write_mps(mps, model.vector_problem());
    CHECK(io_test::vector_problem(mps.str()).constraints.column_names ==
          Names{"x[1]", "x(1)", "two_words", "2nd", "end", "_$cash", "Constant"});
}

TEST_CASE("a rational is written as a decimal if it has one, and a slanted cone is refused") {
    VectorProblem<Rational> problem = io_test::vector_problem<Rational>(io_test::vlp);
    std::ostringstream stream;
    CHECK_THROWS_WITH(io::write_lp(stream, problem), mentions("the cone is no orthant"));
    set_senses(problem, {Sense::min, Sense::min});
    problem.P.row(0) << Rational(-1, 80), Rational(1, 3), 0;
    CHECK_THAT(io::write_mps(stream, problem).at(0), mentions("fractions such as '1/3'"));
    CHECK_THAT(stream.str(), mentions(" x1 obj1 -0.0125\n") && mentions(" x2 obj1 1/3\n"));
}

TEST_CASE("a gzip file may be joined from several, but not be damaged, cut short or too large") {
    const std::string packed = gzipped(io_test::lp);
    CHECK(io_test::rewritten(gzipped(io_test::lp.substr(0, 30)) + gzipped(io_test::lp.substr(30)) + '\0') ==
          io_test::rewritten(io_test::lp));
    CHECK_THROWS_WITH(io_test::read(packed.substr(0, packed.size() - 1)),
                      mentions("sample, line 1: the gzip file is cut short"));
    CHECK_THROWS_WITH(io_test::read(packed + "more"), mentions("damaged"));
    std::string flipped = packed;
    flipped[packed.size() - 6] ^= 1;
    CHECK_THROWS_WITH(io_test::read(flipped), mentions("damaged"));
    CHECK_THROWS_WITH(detail::Source("sample", gzipped(std::string(100'000, ' ')), {.bytes = 9'999}),
                      mentions("limit of 9999 bytes"));
}

TEST_CASE("a small gzip file must not unpack to a huge text") {
    const std::string piece = gzipped(std::string(1'000'000, GENERATE('\n', '7')));
    std::string packed;
    for (int k = 0; k < 300; ++k) {
        packed += piece;
    }
    CHECK_THROWS_WITH(io_test::read(packed), mentions("limit of 100 times its size") && mentions("unpack it first"));
    CHECK(detail::Source("sample", gzipped("e") + piece).text().size() == 1'000'001);
    CHECK(detail::Source("sample", gzipped(io_test::lp), {.unpacked_bytes = 10}).text() == io_test::lp);
}

TEST_CASE("a name beyond 16 bits survives UTF-16") {
    std::string text;
    for (const char16_t unit : std::u16string(u"min\n \U0001D465 + \U0001D466\nend")) {
        text.append({static_cast<char>(unit & 0xFFU), static_cast<char>(unit >> 8U)});
    }
    CHECK(io_test::vector_problem(text).constraints.column_names == Names{"\xF0\x9D\x91\xA5", "\xF0\x9D\x91\xA6"});
}

} // namespace round_trip_tests
