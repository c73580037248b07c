#include "io/samples.hpp"
#include "support/catch.hpp"

#include <setopt/model/model.hpp>

#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace kinds_tests {

using io_test::replaced;
using setopt::Kind;
using enum setopt::Kind;
using Bounds = setopt::Bounds<>;
using Column = std::pair<Kind, Bounds>;

Column first_column(const std::string& text, bool relax = false) {
    const auto constraints = io_test::vector_problem(text, {.relax = relax}).constraints;
    return {constraints.kind(0), constraints.columns[0]};
}

std::string lp_with(const std::string& sections) { return replaced(io_test::lp, " x <= 4\n", sections + "\nBounds\n"); }

std::string mps_with(const std::string& cards, bool is_marked) {
    const std::string text = replaced(io_test::mps, " UP b x 4\n", cards.empty() ? "" : " " + cards + "\n");
    return is_marked ? replaced(replaced(text, " x profit", " m 'MARKER' 'INTORG'\n x profit"), " y[a,b] profit",
                                " m 'MARKER' 'INTEND'\n y[a,b] profit")
                     : text;
}

TEST_CASE("each list of an LP file gives its kind") {
    const auto [sections, kind, bounds] = GENERATE(table<std::string, Kind, Bounds>({
        {"Generals\n x", integer, Bounds::at_least(0)},
        {" -3 <= x <= 4.5\nGenerals\n x", integer, Bounds::between(-3, 4.5)},
        {" x free\nBinaries\n x", integer, Bounds::between(0, 1)},
        {" x >= 1\nBinaries\n x", integer, Bounds::fixed(1)},
        {" 2 <= x <= 4\nSemi-Continuous\n x", semi_continuous, Bounds::between(2, 4)},
        {" x >= 2\nsemis\nx", semi_continuous, Bounds::at_least(2)},
        {" -4 <= x <= -2\nsemi continuous\n x", semi_continuous, Bounds::between(-4, -2)},
        {" 2 <= x <= 4\ngen\n x\nsemi\n x", semi_integer, Bounds::between(2, 4)},
        {" 2 <= x <= 4\nSemi integer\n x", semi_integer, Bounds::between(2, 4)},
        // Xpress gives a threshold, and its bounds may rule out 0.
        {" x <= 4\ns.c.\n x >= 2.5", semi_continuous, Bounds::between(2.5, 4)},
        {" -1 <= x <= 4\ns.i.\n x >= 2", semi_integer, Bounds::between(2, 4)},
        {" 1 <= x <= 4\nSemicontinuous\n x >= 2", continuous, Bounds::between(2, 4)},
    }));
    CAPTURE(sections);
    CHECK(first_column(lp_with(sections)) == Column(kind, bounds));
    CHECK(io_test::read(lp_with(sections)).warnings.empty());
}

TEST_CASE("markers and types of bounds give the kinds of an MPS file") {
    const auto [cards, is_marked, kind, bounds] = GENERATE(table<std::string, bool, Kind, Bounds>({
        {"", true, integer, Bounds::between(0, 1)},
        {"PL b x", true, integer, Bounds::at_least(0)},
        {"LO b x 2", true, integer, Bounds::at_least(2)},
        {"FR b x", true, integer, Bounds::free()},
        {"BV b x", false, integer, Bounds::between(0, 1)},
        {"LI b x -2", false, integer, Bounds::at_least(-2)},
        {"UI b x 7", false, integer, Bounds::between(0, 7)},
        {"SC b x 4\n LO b x 2", false, semi_continuous, Bounds::between(2, 4)},
        {"LO b x 2\n SC x 4", false, semi_continuous, Bounds::between(2, 4)},
        {"LO b x 2\n SC b x", false, semi_continuous, Bounds::at_least(2)},
        {"LO b x 2\n UP b x 5\n SC b x 0", false, semi_continuous, Bounds::between(2, 5)},
        {"LO b x 2\n SC b x 1e30", true, semi_integer, Bounds::at_least(2)},
        {"LO b x 2\n SI b x 4", false, semi_integer, Bounds::between(2, 4)},
    }));
    CAPTURE(cards);
    CHECK(first_column(mps_with(cards, is_marked)) == Column(kind, bounds));
    CHECK(io_test::read(mps_with(cards, is_marked)).warnings.empty());
}

TEST_CASE("the sets of MathOptFormat give their kinds, within the variable's other bounds") {
    const auto with = [](const std::string& set) {
        const std::string more = R"({"function": {"type": "Variable", "name": "x"}, "set": )" + set + "},";
        return first_column(replaced(io_test::mof, R"("constraints": [)", R"("constraints": [)" + more));
    };
    CHECK(with(R"({"type": "Integer"})") == Column(integer, Bounds::between(0, 4)));
    CHECK(with(R"({"type": "ZeroOne"})") == Column(integer, Bounds::between(0, 1)));
    CHECK(with(R"({"type": "Semicontinuous", "lower": 2, "upper": 9})") == Column(semi_continuous, {2, 4}));
    CHECK(with(R"({"type": "Semiinteger", "lower": 2, "upper": 3})") == Column(semi_integer, {2, 3}));
}

TEST_CASE("kinds cover the column of constants, and a continuous model has none") {
    CHECK(io_test::vector_problem(lp_with("Generals\n x")).constraints.kinds ==
          std::vector{integer, continuous, continuous, continuous});
    CHECK(io_test::vector_problem(io_test::lp).constraints.kinds.empty());
}

TEST_CASE("the relaxation of a semi column reaches from its bounds to 0") {
    const auto [line, bounds] = GENERATE(table<std::string, Bounds>({
        {"2 <= x <= 4", Bounds::between(0, 4)},
        {"-inf <= x <= -2", Bounds::at_most(0)},
        {"-1 <= x <= 4", Bounds::between(-1, 4)},
        {"5 <= x <= 4", Bounds::fixed(0)},
    }));
    const std::string text = lp_with(" " + line + "\nSemis\n x");
    CHECK(first_column(text, true) == Column(continuous, bounds));
    CHECK_THAT(io_test::only_warning(text, {.relax = true}), mentions("line 11: semi-continuity is dropped for 'x'"));
}

TEST_CASE("a semi column that is probably not as meant is warned of") {
    CHECK_THAT(io_test::only_warning(mps_with("SC b x 4", false)), mentions("line 20: 'x' is semi-continuous to no"));
    CHECK_THAT(io_test::only_warning(mps_with("LO b x 2\n SC b x 0", false)), mentions("is taken as no upper bound"));
    CHECK_THAT(io_test::only_warning(lp_with(" 5 <= x <= 4\nSemis\n x")), mentions("so it can only be 0"));
}

TEST_CASE("the model builder keeps kinds, and a format without them refuses to lose them") {
    setopt::Model model;
    const auto open = model.decisions("open", 2, {0, 1}, integer);
    const auto flow = model.auxiliary("flow", {2, 5}, semi_continuous);
    model.minimize("cost", open[0] + flow + 1);
    CHECK(model.vector_problem().constraints.kinds == std::vector{integer, integer, semi_continuous, continuous});
    std::ostringstream stream;
    CHECK_THROWS_WITH(setopt::io::write_problem(stream, model.vector_problem()), mentions("a .vlp file cannot hold"));
    CHECK_THROWS_WITH(setopt::io::write_problem(stream, model.set_problem()), mentions("a .slp file cannot hold"));
    CHECK(stream.str().empty());
}

TEST_CASE("MathOptFormat has one sense, so the other objectives are negated with a warning") {
    const auto problem = io_test::vector_problem(io_test::lp, {{{"x", setopt::Sense::min}, {"z", setopt::Sense::max}}});
    std::ostringstream stream;
    CHECK_THAT(setopt::io::write_math_opt_format(stream, problem).back(), mentions("are negated"));
    CHECK(io_test::vector_problem(stream.str()).P == setopt::Matrix<>{{1, 0, 0}, {0, 0, -1}});
}

} // namespace kinds_tests
