#include "cli/program.hpp"
#include "support/catch.hpp"

#include <string>

namespace table_tests {

using cli_test::Json;

/// A need of 10 is met by a, which is cheap, or by b, which is clean.
class Plant : public cli_test::Folder {
public:
    Plant() {
        const std::string model =
            "Minimize\n cost: 2 a + 5 b + 1\nSubject To\n need: a + b >= 10\n waste: 4 a + b <= 2\n";
        write("plant.lp", model + "End\n");
        write("whole.lp", model + "Generals\n a\nEnd\n");
    }

    static inline const std::string both = " --minimize cost --minimize waste --free waste ";
};

TEST_CASE_METHOD(Plant, "an objective's bound is warned of, and --free drops it") {
    CHECK_THAT(run("setopt solve plant.lp --minimize cost --minimize waste").err, mentions("--free 'waste' drops"));
    const auto outcome = run("setopt solve plant.lp --json" + both + "| tee result.json");
    CHECK(outcome.err.empty());
    CHECK(outcome.json()["image"]["vertices"] == Json::parse("[[21, 40], [51, 10]]"));
    CHECK(run("setopt verify plant.lp result.json" + both).status == 0);
}

TEST_CASE_METHOD(Plant, "a projection onto expressions has their labels, and verifies") {
    const std::string options = " plant.lp --free 2 --within 0 --onto 'gap = a - b + 1' --onto b,cost ";
    const Json result = run("setopt project --json" + options + "| tee result.json").json();
    CHECK(result["objectives"] == Json{"gap", "b", "cost"});
    CHECK(result["polyhedron"]["vertices"] == Json::parse("[[11, 0, 21]]"));
    CHECK(run("setopt verify" + options + "result.json").status == 0);
}

TEST_CASE_METHOD(Plant, "the report and the table give rates, and multipliers by row") {
    CHECK_THAT(run("setopt solve plant.lp" + both).out,
               mentions("cost per waste\n  between vertices 1 and 2              -1\n"));
    CHECK_THAT(run("setopt solve plant.lp --duals" + both).out,
               mentions("cost per waste  cost per row need\n") && mentions("-1                  6\n"));
    REQUIRE(run("setopt solve plant.lp --exact --rows need --columns b --output rows.csv" + both).status == 0);
    CHECK(read("rows.csv") == "cost,waste,b,facet,\"cost per waste\",\"cost per row need\"\r\n"
                              "21,40,0,2,0,2\r\n21,40,0,3,-1,6\r\n51,10,10,3,-1,6\r\n");
    REQUIRE(run("setopt solve plant.lp --exact --rates --decisions a --output set.csv" + both).status == 0);
    CHECK_THAT(read("set.csv"), mentions("\r\n51,10,0,3,-1\r\n"));
    CHECK_THAT(run("setopt solve whole.lp --rates" + both).err, mentions("--relax"));
}

TEST_CASE_METHOD(Plant, "--columns narrows the report and every table") {
    const std::string options =
        GENERATE("solve plant.lp", "solve whole.lp", "solve plant.lp --decisions a,b", "solve whole.lp --decisions a,b",
                 "evaluate plant.lp --decisions a,b --x 4,6", "choose plant.lp --decisions a,b --reach 21,40",
                 "project plant.lp --within 1");
    CAPTURE(options);
    const std::string command = "setopt " + options + both + "--columns b";
    CHECK_THAT(run(command).out,
               (mentions(" b\n") || mentions(" b  ") || mentions("b=")) && !mentions("  a ") && !mentions("a="));
    REQUIRE(run(command + " --output table.csv").status == 0);
    CHECK(read("table.csv").starts_with("cost,waste,b\r\n"));
    CHECK_THAT(run(command + "x").err, mentions("--columns: there is no"));
}

TEST_CASE_METHOD(Plant, "a variable that is an objective has one column") {
    const std::string command = "setopt solve plant.lp --free waste --minimize a --minimize 'b = 2 b'";
    CHECK_THAT(run(command).out, mentions("    a      b  b (2)\n"));
    REQUIRE(run(command + " --output table.csv").status == 0);
    CHECK(read("table.csv") == "a,b,\"b (2)\"\r\n0,20,10\r\n10,0,0\r\n");
}

TEST_CASE_METHOD(Plant, "a minimizer has one number in the report, the table and JSON") {
    const std::string command = "setopt solve plant.lp --decisions a" + both;
    CHECK(run(command + "--json").json()["solution"][1]["x"] == Json{10});
    CHECK_THAT(run(command).out, mentions("vertex 1     21     40          2\n") && mentions("minimizer 2  10"));
    REQUIRE(run(command + "--numbered --output table.csv").status == 0);
    CHECK(read("table.csv") == "cost,waste,a,minimizer\r\n21,40,10,2\r\n51,10,0,1\r\n");
}

TEST_CASE_METHOD(Plant, "info gives sizes, kinds, magnitudes and the names that fit") {
    CHECK_THAT(run("setopt info whole.lp").out, mentions("variables: 2 (1 integer)\nrows: 2\nnonzeros: 4\n") &&
                                                    mentions("cost (min): coefficients 2 to 5") &&
                                                    mentions("right sides: 2 to 10") &&
                                                    mentions("names of rows:\n  need\n  waste\n"));
    CHECK_THAT(run("setopt info whole.lp A").out, mentions(": 2\n  row 2: waste <= 2\n  column 1: a >= 0, integer\n"));
    const Json all = run("setopt info whole.lp ST --json").json();
    CHECK(all["coefficients"] == Json{1, 4});
    CHECK(all["matching_rows"] == Json::parse(R"([{"name": "waste", "number": 2, "lower": null, "upper": 2}])"));
    CHECK_THAT(run("setopt info slider.json").out, mentions("set problem with 2 decisions"));
}

} // namespace table_tests
