#include "cli/program.hpp"
#include "support/catch.hpp"

namespace one_answer_tests {

using cli_test::Folder;
using cli_test::Json;
using cli_test::Outcome;

/// Its front has the vertices (cost, gain) = (10, 0), (11, 3), (13, 5) and (16, 6).
const std::string farm = "Minimize multi-objectives\n cost: Priority=1\n x + 10\n gain: Priority=2 Weight=-1 AbsTol=1\n"
                         " y\nSubject To\n y - 3 x <= 0\n y - x <= 2\n 3 y - x <= 12\n cap: y <= 6\nEnd\n";

TEST_CASE_METHOD(Folder, "choose gives one outcome, in the user's signs") {
    write("farm.lp", farm);
    const auto [question, outcome] = GENERATE(table<std::string, std::string>({
        {"--weights 2,1", R"(["11", "3"])"},
        {"--weights gain=1", R"(["16", "6"])"},
        {"--lexicographic", R"(["13", "5"])"},
        {"--minimize cost --maximize gain --limit gain=4", R"(["12", "4"])"},
        {"--minimize cost --maximize row:4 --limit row:4=4", R"(["12", "4"])"},
        {"--weights 0,1 --limit 12, --limit gain=1", R"(["12", "4"])"},
        {"--near cost=10,gain=5 --decisions x", R"(["23/2", "7/2"])"},
    }));
    CAPTURE(question);
    const Json result = run("setopt choose farm.lp --exact --json " + question).json();
    CHECK(result["outcome"] == Json::parse(outcome));
    CHECK(result["solution"][0]["x"].size() == result["variables"].size());
}

TEST_CASE_METHOD(Folder, "choose reports, tabulates and draws its outcome") {
    write("farm.lp", farm);
    const Outcome ordered =
        run("setopt choose farm.lp --lexicographic --plot p.svg --title Farm --axis-labels 'A (x, y),'");
    CHECK_THAT(ordered.out, mentions("by the file's priorities") && mentions("solution: x=3, y=5"));
    CHECK_THAT(ordered.err, mentions("Gurobi ignores RelTol") && !mentions("count only"));
    CHECK_THAT(read("p.svg"), mentions(">Farm<") && mentions(">A (x, y)<") && mentions(">gain<"));
    CHECK(run("setopt choose farm.lp --weights 2,1 --output t.csv && cat t.csv").out ==
          "cost,gain,x,y\r\n11,3,1,3\r\n");
    CHECK(run("setopt choose farm.lp --weights 2,1 --decisions y --output t.csv && cat t.csv").out ==
          "cost,gain,y\r\n11,3,3\r\n");
}

TEST_CASE_METHOD(Folder, "what cannot be reached gets the nearest that can") {
    write("farm.lp", farm);
    for (const std::string question : {"--limit cost=10,gain=5", "--reach 10,5", "--reach 10,5 --decisions x"}) {
        const Outcome outcome = run("setopt choose farm.lp --json " + question);
        CHECK(outcome.status == 0);
        CHECK(outcome.json()["status"] == "infeasible");
        CHECK(outcome.json()["nearest"] == Json::parse("[[11.5, 3.5]]"));
        CHECK(outcome.json()["solution"].empty());
    }
    CHECK(run("setopt choose farm.lp --maximize x --maximize y --weights 1,1 --json").json()["status"] == "unbounded");
}

TEST_CASE_METHOD(Folder, "a question that does not fit is refused") {
    const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
        {"choose corner.vlp --weights 1", "--weights has 1 entries, but needs 2"},
        {"choose corner.vlp --limit y3=1", "--limit: "},
        {"choose corner.vlp --limit y1=1 --limit 2,", "'y1' is given twice"},
        {"choose corner.vlp --weights 1,1 --near 1,1", "exclude each other"},
        {"choose corner.vlp --lexicographic --cone zero", "no orthant"},
        {"choose corner.vlp --lexicographic --json | setopt verify corner.vlp -", "not a whole solution"},
        {"solve corner.vlp --plot p.svg --axis-labels a", "--axis-labels has 1 entries"},
        {"evaluate slider.json --x absent.csv", "cannot read absent.csv"},
        {"evaluate slider.json --x corner.vlp --output corner.vlp", "it is an input"},
    }));
    const Outcome outcome = run("setopt " + arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, mentions(cause));
}

TEST_CASE_METHOD(Folder, "evaluate reads the minimizers that solve has written") {
    const std::string file = GENERATE("r.json", "r.csv");
    REQUIRE(run("setopt solve slider.json --output " + file).status == 0);
    CHECK(run("setopt evaluate slider.json --json --minimizer 2 --x " + file).json()["x"] == Json::parse("[1, 0]"));
    CHECK_THAT(run("setopt evaluate slider.json --x - <" + file).err, mentions("holds 2 decisions"));
}

} // namespace one_answer_tests
