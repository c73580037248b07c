#include "support/catch.hpp"
#include "support/random_problems.hpp"

#include <setopt/io/polyhedron_rows.hpp>
#include <setopt/io/read.hpp>
#include <setopt/setopt.hpp>

#include <cstdint>
#include <sstream>
#include <string>

namespace polyhedron_rows_tests {

using namespace setopt;

io::PolyhedronRows rows_in(const std::string& text) {
    std::istringstream stream(text);
    return io::PolyhedronRows(stream);
}

std::string reduced(const std::string& text) {
    io::PolyhedronRows rows = rows_in(text);
    rows.reduce();
    std::ostringstream stream;
    rows.write(stream);
    return stream.str();
}

/// Full of duplicates, hidden equations and zeros.
std::string random_file(bool has_generators, int q, support::Dice& dice) {
    const int m = dice.between(1, 9);
    std::string text = std::string(has_generators ? "V" : "H") + "-representation\n" +
                       (dice.one_in(4) ? "linearity 1 1\n" : "") + "begin\n" + std::to_string(m) + " " +
                       std::to_string(q + 1) + " integer\n";
    for (int i = 0; i < m; ++i) {
        text += std::to_string(has_generators ? (i > 0 || m == 1) && !dice.one_in(3) ? 1 : 0
                                              : dice.between(0, 2) - (dice.one_in(8) ? 1 : 0));
        for (int j = 0; j < q; ++j) {
            text += " " + std::to_string(dice.between(-1, 1));
        }
        text += "\n";
    }
    return text + "end\n";
}

TEST_CASE("reduced rows give the same polyhedron, and are as many as an enumeration finds") {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        support::Dice dice(seed);
        const bool has_generators = seed % 2 == 0;
        const std::string text = random_file(has_generators, dice.between(1, 3), dice);
        const std::string fewer = reduced(text);
        CAPTURE(seed, text, fewer);
        const Polyhedron<Rational> set = rows_in(text).file().polyhedron.converted();
        CHECK(rows_in(fewer).file().polyhedron == set);
        const Index count = std::stoi(fewer.substr(fewer.find("begin") + 6));
        const bool has_point = fewer.find("\n1 ", fewer.find("integer")) != std::string::npos;
        CHECK(count == (has_generators
                            ? (has_point ? set.vertices().rows() : 0) + set.directions().rows() + set.lines().rows()
                            : set.facets().rows() + set.equations().rows()));
        std::istringstream stream(text);
        CHECK(solve(std::get<0>(io::read_problem<Rational>(stream, "", {.polyhedra = true}).problem)).image == set);
    }
}

TEST_CASE("rows that stay keep their numbers, and hidden equations are marked") {
    CHECK(reduced("H-representation\nbegin\n5 3 rational\n9 -1 0\n4 -2 0\n0 0 3\n0 0 -1\n1/2 1 0\nend\n") ==
          "H-representation\nlinearity 1 2\nbegin\n3 3 rational\n4 -2 0\n0 0 3\n1/2 1 0\nend\n");
}

TEST_CASE("lrs's options choose the rows to be tested, or the coordinates that stay") {
    const std::string ine = "H-representation\nbegin\n5 3 integer\n0 1 0\n0 0 1\n4 -1 -2\n7 1 1\n8 1 1\nend\n";
    const std::string head = "H-representation\nbegin\n";
    CHECK(reduced(ine + "redund 5 5\n") == head + "4 3 integer\n0 1 0\n0 0 1\n4 -1 -2\n7 1 1\nend\n");
    CHECK(reduced(ine + "redund_list 2 1 4\n") == head + "4 3 integer\n0 1 0\n0 0 1\n4 -1 -2\n8 1 1\nend\n");
    CHECK(reduced(ine + "redund 0 0\n") == reduced(ine));
    CHECK(reduced(ine + "project 1 2\n") == head + "2 2 integer\n2 -1\n0 1\nend\n");
    CHECK(reduced(ine + "eliminate 1 1\n") == reduced(ine + "project 1 2\n"));
    CHECK(reduced("V-representation\nbegin\n3 3 integer\n1 0 0\n1 1 5\n1 2 0\nend\nproject 1 1\n") ==
          "V-representation\nbegin\n2 2 integer\n1 0\n1 2\nend\n");
    CHECK(rows_in(ine + "redund 0 0\n").has_task());
    CHECK_THAT(rows_in(ine + "project 1 3\n").file().warnings.at(0),
               mentions("line 10: a coordinate is '3', out of range"));
}

} // namespace polyhedron_rows_tests
