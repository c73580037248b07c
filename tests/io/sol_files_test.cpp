#include "io/samples.hpp"
#include "support/catch.hpp"

#include <setopt/io/sol_files.hpp>
#include <setopt/vector/benson.hpp>

#include <sstream>
#include <string>
#include <vector>

using setopt::Rational;

namespace {

/// In the order of `SolFile`.
std::vector<std::string> sol_files_of(const std::string& vlp, bool complete = true) {
    const auto problem = io_test::vector_problem<Rational>(vlp);
    setopt::Options options;
    options.multipliers = options.incidence = complete;
    const auto result = setopt::solve(problem, options);
    std::vector<std::string> files;
    for (std::size_t i = 0; i < setopt::io::sol_file_suffixes.size(); ++i) {
        std::ostringstream stream;
        setopt::io::write_sol_file(stream, static_cast<setopt::io::SolFile>(i), problem, result);
        files.push_back(stream.str());
    }
    return files;
}

/// Maximize (u1, u2) over u1 + 2 u2 <= 2 and u2 >= 0; the image has a direction outside the cone.
const std::string ramp = "p vlp max 1 2 2 2 2\na 1 1 1\na 1 2 2\no 1 1 1\no 2 2 1\ni 1 u 2\nj 1 f\nj 2 l 0\ne\n";

} // namespace

TEST_CASE("the .sol files of an unbounded maximization follow Bensolve's conventions") {
    const std::vector<std::string> expected{"1 2 0\n0 -1 1/2\n0 0 -1\n",
                                            "1 1 2\n1 1/3 2/3\n0 0 1\n",
                                            "1 2\n0 2\n0 1\n",
                                            "1 2\n0 2\n0 1\n",
                                            "0 2\n0 1\n1 2\n",
                                            "0 1\n1 2\n0 2\n",
                                            "2 0\n-1 1/2\n0 0\n",
                                            "1 1 0\n1/3 1/3 2/3\n0 0 0\n",
                                            "1 1\n"};
    CHECK(sol_files_of(ramp) == expected);
}

TEST_CASE("a line is written as two directions, each with its pre-image") {
    const std::vector<std::string> files = sol_files_of(io_test::replaced(ramp, "j 2 l 0", "j 2 f"));
    CHECK_THAT(files[0], mentions("0 -1 1/2\n0 1 -1/2\n"));
    CHECK_THAT(files[6], mentions("-1 1/2\n1 -1/2\n"));
    CHECK(files[2] == "1\n0\n\n\n");
    CHECK(files[4] == "0 2 3\n1 2 3\n");
}

TEST_CASE("the .sol files need a solution, with multipliers and incidence") {
    CHECK_THROWS_WITH(sol_files_of(ramp, false), mentions("Options::multipliers"));
    CHECK_THROWS_WITH(sol_files_of(io_test::replaced(ramp, "j 1 f", "j 1 l 3")), mentions("no solution"));
}
