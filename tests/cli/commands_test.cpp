#include "cli/program.hpp"
#include "support/catch.hpp"

#include <string>

using cli_test::Folder;
using cli_test::Json;
using cli_test::Outcome;

TEST_CASE_METHOD(Folder, "solve prints a short report, and nothing else in a pipe") {
    const Outcome outcome = run("setopt solve slider.json");
    CHECK(outcome.status == 0);
    CHECK(outcome.err.empty());
    CHECK_THAT(outcome.out, mentions("status: solved\nupper image: 2 vertices, 2 directions, 3 facets\n"));
    CHECK_THAT(
        outcome.out,
        mentions("solution: 2 minimizers\n               x1  x2  vertices of its value\n  minimizer 1   0   0  "));
    CHECK_THAT(run("setopt solve corner.vlp").out, mentions("  vertex 2   0.25   0.25  0.25  0.25\n"));
}

TEST_CASE_METHOD(Folder, "every pair of back ends gives the exact result in strings, and the same in doubles") {
    const std::string options = std::string(" --lp ") + GENERATE("auto", "glpk", "tableau") + " --enumeration " +
                                GENERATE("auto", "cdd", "incremental");
    const Json exact = run("setopt solve corner.vlp --json --exact" + options).json();
    CHECK(exact["image"]["vertices"] == Json::parse(R"([["0", "1"], ["1/4", "1/4"], ["1", "0"]])"));
    CHECK(exact["image"]["facets"][1] == Json::parse(R"(["1/3", "1", "1/3"])"));
    const Json rounded = run("setopt solve slider.json --json" + options).json();
    CHECK(rounded["image"]["vertices"] == Json::parse("[[0, 1], [1, 0]]"));
    CHECK(rounded["solution"][1]["x"] == Json::parse("[1, 0]"));
}

TEST_CASE_METHOD(Folder, "options shape the JSON result") {
    CHECK(run("setopt solve slider.json --json").json()["solution"][0].contains("value"));
    CHECK_FALSE(run("setopt solve slider.json --json --no-values").json()["solution"][0].contains("value"));
    CHECK(run("setopt solve corner.vlp --json --exact --epsilon 0.1").json()["epsilon"] == "1/10");
    CHECK(run("setopt solve corner.vlp --json --decisions 2").json()["solution"][0]["x"].size() == 1);
    const Json result = run("setopt solve corner.vlp --json --exact --duals --incidence").json();
    CHECK(result["multipliers"][1] == Json::parse(R"(["0", "1/3"])"));
    CHECK(result["dual"]["image"]["vertices"][1] == Json::parse(R"(["1/4", "1/4"])"));
    CHECK(result["incidence"][1] == Json::parse("[1, 2]"));
    CHECK(result["adjacency"][1] == Json::parse("[0, 2]"));
}

TEST_CASE_METHOD(Folder, "infeasible and unbounded are definite answers, the latter with a witness and a hint") {
    const Outcome infeasible = run(R"(echo '{"A": [1, -1], "B": [0, 0], "b": [1, 0]}' | setopt solve - --json)");
    CHECK(infeasible.status == 0);
    CHECK(infeasible.json()["status"] == "infeasible");
    write("sliding.json", R"({"A": [-1, 1], "B": [[1, 0], [0, 1]], "b": [0, 0]})");
    const Outcome unbounded = run("setopt solve sliding.json");
    CHECK(unbounded.status == 0);
    CHECK_THAT(unbounded.out, mentions("witness: ") && mentions("--unbounded"));
    CHECK(run("setopt solve sliding.json --json").json()["witness"]["y"].size() == 2);
    CHECK(run("setopt solve sliding.json --json --unbounded").json()["solution_directions"].size() == 2);
}

TEST_CASE_METHOD(Folder, "verify confirms what solve wrote") {
    const std::string problem = GENERATE("slider.json", "corner.vlp", "corner.vlp --decisions 1");
    const std::string options = GENERATE("", "--exact", "--epsilon 0.3", "--no-values --quiet");
    const Outcome outcome =
        run("setopt solve --json " + problem + " " + options + " | setopt verify " + problem + " -");
    CAPTURE(problem, options, outcome.out, outcome.err);
    CHECK(outcome.status == 0);
}

TEST_CASE_METHOD(Folder, "verify refutes with status 1, exactly if the result is exact") {
    Json result = run("setopt solve slider.json --json --exact").json();
    result["solution"][0].erase("value");
    result["solution"].push_back({{"x", {"1", "1/100000000000000000000"}}});
    write("result.json", result.dump());
    const Outcome outcome = run("setopt verify slider.json result.json --json");
    CHECK(outcome.status == 1);
    CHECK(outcome.json()["status"] == "refuted");
}

TEST_CASE_METHOD(Folder, "verify also checks the dual and the adjacency lists") {
    Json result = run("setopt solve corner.vlp --json --duals --incidence").json();
    write("result.json", result.dump());
    REQUIRE(run("setopt verify corner.vlp result.json").status == 0);
    result.at(Json::json_pointer(GENERATE("/adjacency/0/0", "/dual/c/0", "/dual/image/vertices/1/1",
                                          "/dual/image/facets/0/2", "/dual/facet_of_vertex/0"))) = 3;
    write("result.json", result.dump());
    CHECK(run("setopt verify corner.vlp result.json").status == 1);
}

TEST_CASE_METHOD(Folder, "verify holds a result to its own epsilon, unless another is given") {
    // The image of these five points has five vertices.
    write("bend.vlp", "p vlp min 1 5 5 2 8\ni 1 s 1\nj 1 l 0\nj 2 l 0\nj 3 l 0\nj 4 l 0\nj 5 l 0\n"
                      "a 1 1 1\na 1 2 1\na 1 3 1\na 1 4 1\na 1 5 1\no 1 2 1\no 1 3 4\no 1 4 9\no 1 5 16\n"
                      "o 2 1 16\no 2 2 9\no 2 3 4\no 2 4 1\ne\n");
    REQUIRE(run("setopt solve bend.vlp --epsilon 2 --algorithm dual --output result.json").status == 0);
    REQUIRE(Json::parse(read("result.json"))["image"]["vertices"].size() < 5);
    CHECK(run("setopt verify bend.vlp result.json").status == 0);
    CHECK(run("setopt verify bend.vlp result.json --epsilon 0.01").status == 1);
}

TEST_CASE_METHOD(Folder, "evaluate gives the value, and a better decision where there is one") {
    const Json poor = run("setopt evaluate slider.json --x 0,1/2 --json --exact").json();
    CHECK(poor["is_minimizer"] == false);
    CHECK(poor["value"]["vertices"] == Json::parse(R"([["1/2", "3/2"]])"));
    CHECK(poor["better"]["x"][1] == "0");
    const Json good = run("setopt evaluate slider.json --x '(0.5, 0)' --json").json();
    CHECK(good["is_minimizer"] == true);
    CHECK_FALSE(good.contains("better"));
    CHECK_THAT(run("setopt evaluate corner.vlp --decisions 1 --x 0.25").out, mentions("x = (0.25) is a minimizer"));
}

TEST_CASE_METHOD(Folder, "choose finds a minimizer that reaches all the points, or says that none does") {
    const Json found = run("setopt choose --reach 0.25,2 --reach 3,0.75 slider.json --json --exact").json();
    CHECK(found["solution"][0]["x"] == Json::parse(R"(["1/4", "0"])"));
    CHECK(found["image"]["vertices"] == Json::parse(R"([["1/4", "3/4"]])"));
    const Outcome none = run("setopt choose slider.json --reach 0,1 --reach 1,0 --json");
    CHECK(none.status == 0);
    CHECK(none.json()["status"] == "infeasible");
}

TEST_CASE_METHOD(Folder,
                 "a minimality gap is stated for the whole and for each item, and verify holds a result to it") {
    Json result = run("setopt solve slider.json --minimality-gap 0.1 --json").json();
    CHECK(result["minimality_gap"] <= 0.1);
    CHECK(result["solution"][0].contains("minimality_gap"));
    CHECK_FALSE(run("setopt solve slider.json --json").json().contains("minimality_gap"));

    result["solution"].push_back({{"x", {0.5, 0.025}}, {"minimality_gap", 0.06}});
    result["minimality_gap"] = 0.06;
    write("near.json", result.dump());
    CHECK_THAT(run("setopt verify slider.json near.json").out, mentions("minimal to the gap 0.06"));
    CHECK(run("setopt verify slider.json near.json --minimality-gap 0.04").status == 1);
    result["solution"].back()["minimality_gap"] = 0.04;
    write("near.json", result.dump());
    CHECK_THAT(run("setopt verify slider.json near.json").out, mentions("is no minimizer to the gap 0.04"));

    const Json near = run("setopt evaluate slider.json --x 0.5,0.01 --minimality-gap 0.1 --json").json();
    CHECK(near["is_minimizer"] == true);
    CHECK((near["minimality_gap"] >= 0.02 && near["minimality_gap"] <= 0.1));
    CHECK(run("setopt choose slider.json --reach 1,1 --minimality-gap 0.1 --json").json()["minimality_gap"] <= 0.1);
    CHECK_THAT(run("setopt solve slider.json --minimality-gap -1").err, mentions("--minimality-gap"));
}

TEST_CASE_METHOD(Folder, "points may start with a minus sign") {
    write("mirror.json",
          R"({"A": [[1,0], [0,1], [-1,0], [0,-1]], "B": [[0,0], [0,0], [1,0], [0,1]], "b": [-1,-1,0,0]})");
    CHECK(run("setopt evaluate mirror.json --x -1,-1 --json").json()["is_minimizer"] == true);
    CHECK(run("setopt evaluate mirror.json --x -.5,-1 --json").json()["is_minimizer"] == false);
    CHECK(run("setopt choose mirror.json --reach -.5,0 --reach -1,-1 --json").json()["status"] == "solved");
}

TEST_CASE_METHOD(Folder, "convert gives the other representation, which reads back") {
    write("thirds.ine", "H-representation\nbegin\n4 3 integer\n0 1 0\n0 0 1\n1 -3 -3\n5 -1 0\nend\n");
    CHECK(run("setopt convert thirds.ine").out ==
          "V-representation\nbegin\n3 3 rational\n1 0 0\n1 0 1/3\n1 1/3 0\nend\n");
    CHECK(run("setopt convert thirds.ine | setopt convert -").out ==
          "H-representation\nbegin\n3 3 integer\n1 -3 -3\n0 0 1\n0 1 0\nend\n");
    CHECK(run("setopt convert thirds.ine --json").json()["polyhedron"]["vertices"][1][1] == 1.0 / 3);
    CHECK(run("setopt convert thirds.ine --json --exact --enumeration cdd").json()["polyhedron"]["vertices"][1][1] ==
          "1/3");
    write("empty.ine", "H-representation\nbegin\n2 2 real\n-1 1\n0 -1\nend\n");
    CHECK(run("setopt convert empty.ine | setopt convert - --json").json()["status"] == "infeasible");
}

TEST_CASE_METHOD(Folder, "bad usage and bad input end with status 2 and the cause") {
    const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
        {"", "a command is missing"},
        {"corner.vlp", "'corner.vlp' is no command"},
        {"solve", "FILE is required"},
        {"solve corner.vlp --fast", "--fast"},
        {"solve missing.vlp", "cannot read missing.vlp"},
        {"solve -", "standard input, line 1: the file is empty"},
        {"solve corner.vlp --lp cplex", "'cplex' is not one of auto|glpk|tableau|highs"},
        {"solve corner.vlp --epsilon -1", "--epsilon must not be negative"},
        {"solve corner.vlp --epsilon 0,1", "--epsilon: '0,1' holds a comma"},
        {"solve corner.vlp --time-limit nan", "--time-limit: 'nan' is not a finite"},
        {"solve corner.vlp --threads -1", "--threads"},
        {"solve corner.vlp --decisions 1-3", "'3' is not one of the columns 1 to 2"},
        {"solve corner.vlp --decisions 1-2,2", "column 2 is listed twice"},
        {"solve corner.vlp --decisions 2-1", "runs backwards"},
        {"solve slider.json --decisions 1", "already names its decisions"},
        {"solve slider.json --sol-files s", "--sol-files is for vector problems"},
        {"solve corner.vlp --incidence", "--incidence needs --json"},
        {"solve corner.vlp --plot p.png", ".svg, .off or .html"},
        {"solve corner.vlp --plot p.off", "3 dimensions"},
        {"evaluate corner.vlp --x 1", "--decisions"},
        {"evaluate slider.json --x 1", "--x has 1 entries, but needs 2"},
        {"evaluate slider.json --x 1,", "--x: '' is not a number"},
        {"choose slider.json --reach 1,2,3", "--reach has 3 entries, but needs 2"},
        {"convert corner.vlp", "no line 'begin'"},
        {"verify corner.vlp slider.json", "is no result"},
        {"verify - -", "standard input"},
    }));
    const Outcome outcome = run("setopt " + arguments);
    CAPTURE(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, mentions(cause));
    CHECK(new_files().empty());
}

TEST_CASE_METHOD(Folder, "an option without effect is warned of, unless quiet") {
    const Outcome outcome = run("setopt solve corner.vlp --method textbook --json");
    CHECK(outcome.json()["status"] == "solved");
    CHECK_THAT(outcome.err, mentions("warning: --method has no effect on a vector problem"));
    CHECK_THAT(run("setopt evaluate slider.json --x 0,0 --epsilon 1").err, mentions("--epsilon has no effect"));
    CHECK(run("setopt solve corner.vlp --method textbook --quiet").err.empty());
}

TEST_CASE_METHOD(Folder, "help lists each command's own options") {
    CHECK_THAT(run("setopt --help").out, mentions("evaluate") && mentions("Exit status"));
    CHECK_THAT(run("setopt choose --help").out, mentions("--reach") && !mentions("--epsilon"));
    CHECK_THAT(run("setopt --version").out, Catch::Matchers::StartsWith("setopt 1."));
}

TEST_CASE_METHOD(Folder, "results state their accuracy, and those stored without one still verify") {
    CHECK_THAT(run("setopt solve corner.vlp").out, mentions("accuracy: "));
    Json result = run("setopt solve corner.vlp --json").json();
    CHECK(result["accuracy"] > 0);
    CHECK(result["accuracy"] <= 1e-9);
    CHECK(result["statistics"]["exact_solves"] == 0);
    result.erase("accuracy");
    write("earlier.json", result.dump());
    CHECK(run("setopt verify corner.vlp earlier.json --threads 2").status == 0);
}

TEST_CASE_METHOD(Folder, "an answer beyond the range of doubles has exit status 4, and needs --exact") {
    const std::string bounds = GENERATE("d 1e300 2e300", "s 1e300");
    write("huge.vlp", "p vlp min 0 1 0 1 1\no 1 1 1e300\nj 1 " + bounds + "\ne\n");
    const Outcome outcome = run("setopt solve huge.vlp");
    CHECK(outcome.status == 4);
    CHECK_THAT(outcome.err, mentions("--exact"));
    CHECK(run("setopt solve huge.vlp --exact").status == 0);
}
