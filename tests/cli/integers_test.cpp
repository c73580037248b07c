#include "cli/program.hpp"
#include "support/catch.hpp"

#include <string>

namespace cli_integer_tests {

using cli_test::Folder;
using cli_test::Json;

/// One of three things: (1, 5) and (5, 1) span the convex hull, and (3, 2) lies inside it.
const std::string pick = "Maximize multi-objectives\n first: 5 a + b + 3 c\n second: a + 5 b + 2 c\n"
                         "Subject To\n one: a + b + c <= 1\nBinaries\n a b c\nEnd\n";

/// The point (0, 3), and the segment from (1, 4) to (5, 0), which that point dominates up to (2, 3).
const std::string plant = "Minimize multi-objectives\n cost: on + run\n dirt: 3 + on - run\n"
                          "Subject To\n use: run - 4 on <= 0\nBinaries\n on\nEnd\n";

TEST_CASE("the report lists the points of a front, and says what rests on the MILP solver") {
    const Folder folder;
    folder.write("pick.lp", pick);
    const std::string report = folder.run("setopt solve pick.lp").out;
    CHECK_THAT(report, mentions("front: 3 points\n") && mentions("  3       2  0  0  1\n"));
    CHECK_THAT(report, mentions("convex hull: 2 vertices") && mentions("rests on the MILP solver's bounds"));
    CHECK_THAT(folder.run("setopt solve pick.lp --exact").out, mentions("front: 3 points\n") && !mentions("rests on"));
    const auto rests = [&](const std::string& options) {
        return folder.run("setopt solve pick.lp --json " + options).json().value("rests_on_milp_bounds", Json());
    };
    CHECK(rests("") == true);
    CHECK(rests("--exact") == false);
    CHECK(rests("--relax").is_null());
}

TEST_CASE("a table gives a minimizer by its number only if it has the numbers") {
    const Folder folder;
    folder.write("pick.lp", pick);
    const std::string problem = " pick.lp --decisions a,b,c ";
    const Json solution = folder.run("setopt solve --json" + problem).json()["solution"];
    REQUIRE(folder.run("setopt solve --output plain.csv" + problem).status == 0);
    REQUIRE(folder.run("setopt solve --numbered --output numbered.csv" + problem).status == 0);
    CHECK_THAT(folder.run("setopt evaluate --x plain.csv --minimizer 2" + problem).err, mentions("--numbered"));
    const std::string evaluate = "setopt evaluate --json" + problem + "--x numbered.csv --minimizer ";
    for (std::size_t k = 0; k < solution.size(); ++k) {
        CHECK(folder.run(evaluate + std::to_string(k + 1)).json()["x"] == solution[k]["x"]);
    }
    CHECK(solution.size() == 2);
}

TEST_CASE("each back end gives the same front, and one that the program lacks is refused") {
    const Folder folder;
    folder.write("pick.lp", pick);
    const auto solve = [&](const std::string& options) { return folder.run("setopt solve pick.lp " + options); };
    for (const char* options : {"--milp auto", "--milp built-in", "--milp glpk", "--milp built-in --exact"}) {
        CHECK_THAT(solve(options).out, mentions("front: 3 points\n"));
    }
    CHECK_THAT(solve("--milp glpk --exact").err, mentions("only the built-in back end can prove its bounds"));
    for (const char* options : {"--milp highs", "--lp highs", "--lp highs --exact"}) {
#ifdef SETOPT_WITH_HIGHS
        const auto outcome = solve(options);
        CHECK_THAT(outcome.out, Catch::Matchers::StartsWith("status: solved") && mentions("front: 3 points\n"));
        CHECK(outcome.err.empty());
#else
        CHECK_THAT(solve(options).err, mentions("built without HiGHS"));
#endif
    }
}

TEST_CASE("--supported gives the convex hull alone, and --relax a continuous answer") {
    const Folder folder;
    folder.write("pick.lp", pick);
    const Json hull = folder.run("setopt solve pick.lp --supported --json").json();
    CHECK(hull["image"]["vertices"] == Json::parse("[[1, 5], [5, 1]]"));
    CHECK(!hull.contains("front"));
    CHECK_THAT(folder.run("setopt solve pick.lp --supported").out, mentions("the points between them need not be"));
    const auto relaxed = folder.run("setopt solve pick.lp --relax --supported");
    CHECK_THAT(relaxed.out, mentions("lower image: 2 vertices") && !mentions("MILP"));
    CHECK_THAT(relaxed.err, mentions("integrality is dropped") && mentions("--supported has no effect"));
}

TEST_CASE("a table has a row for each vertex of the front, and tells pieces apart") {
    const Folder folder;
    folder.write("pick.lp", pick);
    folder.write("plant.lp", plant);
    REQUIRE(folder.run("setopt solve pick.lp --output pick.csv; setopt solve plant.lp --output plant.csv").status == 0);
    CHECK_THAT(folder.read("pick.csv"), mentions("first,second,a,b,c\r\n") && mentions("\n3,2,0,0,1\r\n"));
    CHECK(folder.read("plant.csv") ==
          "cost,dirt,on,run,piece,dominated\r\n0,3,0,0,1,0\r\n2,3,1,1,2,1\r\n5,0,1,4,2,0\r\n");
    CHECK_THAT(folder.run("setopt solve plant.lp").out,
               mentions("2 pieces with 3 vertices") && mentions("piece 2, open"));
}

TEST_CASE("a converted model has the same front, and a format without kinds is refused") {
    const Folder folder;
    folder.write("plant.lp", plant);
    const Json front = folder.run("setopt solve plant.lp --json").json()["front"];
    for (const std::string name : {"again.lp", "again.mps", "again.mof.json"}) {
        REQUIRE(folder.run("setopt convert plant.lp --output " + name).status == 0);
        CHECK(folder.run("setopt solve --json " + name).json()["front"][1]["vertices"] == front[1]["vertices"]);
    }
    const auto refused = folder.run("setopt convert plant.lp --output again.vlp");
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, mentions("which a .vlp file cannot hold"));
    CHECK(!folder.new_files().contains("again.vlp"));
}

TEST_CASE("what needs convex outcomes is refused for integer variables") {
    const Folder folder;
    folder.write("pick.lp", pick);
    for (const std::string command : {"solve pick.lp --duals --json", "solve pick.lp --sol-files out",
                                      "project pick.lp", "project pick.lp --within 0.1", "solve pick.lp --cone zero"}) {
        CAPTURE(command);
        const auto refused = folder.run("setopt " + command);
        CHECK(refused.status == 2);
        CHECK_THAT(refused.err, mentions("integer"));
    }
}

} // namespace cli_integer_tests
