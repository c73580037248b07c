#include "cli/program.hpp"
#include "support/catch.hpp"

#include <string>

namespace named_model_tests {

using cli_test::Json;
using cli_test::Outcome;

/// A workshop builds a capacity for 2 a unit, and then makes two goods with it.
class Workshop : public cli_test::Folder {
public:
    Workshop() { write("shop.lp", model); }

    static inline const std::string model = "Minimize\n cost: 2 size[0,a] + good + 3 best + 10\nSubject To\n"
                                            " limit: good + best - size[0,a] <= 0\n output: good + 2 best >= 0\n"
                                            "Bounds\n size[0,a] <= 4\nEnd\n";
    static inline const std::string both = " shop.lp --minimize cost --maximize output ";
};

TEST_CASE_METHOD(Workshop, "the report is a table with names, senses, and the ideal and nadir points") {
    CHECK_THAT(run("setopt solve" + both).out, mentions("image: 2 vertices, 2 directions, 3 facets\n"
                                                        "             cost  output  size[0,a]  good  best\n"
                                                        "            (min)   (max)\n"
                                                        "  vertex 1     10       0          0     0     0\n"
                                                        "  vertex 2     30       8          4     0     4\n"
                                                        "  ideal        10       8\n"
                                                        "  nadir        30       0\n"));
}

TEST_CASE_METHOD(Workshop, "a long front is shown from end to end") {
    std::string squares;
    std::string falling;
    std::string sum;
    for (int k = 0; k < 100; ++k) {
        const std::string name = " x" + std::to_string(k);
        squares += " + " + std::to_string(k * k) + name;
        falling += " - " + std::to_string(k) + name;
        sum += " +" + name;
    }
    write("long.lp", "Minimize multi-objectives\n a:\n" + squares + "\n b:\n" + falling + "\nst\n" + sum + " = 1\nEnd");
    CHECK_THAT(run("setopt solve long.lp").out, mentions("vertex 1  ") && mentions("vertex 53  ") &&
                                                    mentions("vertex 100   9801    -99\n") && mentions("80 more"));
    const Json rough =
        run("setopt solve long.lp --relative-epsilon 0.01 --no-pre-images --json | tee rough.json").json();
    CHECK(rough["image"]["vertices"].size() < 12);
    CHECK(rough["epsilon"] == 98);
    CHECK_FALSE(rough.contains("solution"));
    CHECK_THAT(run("setopt verify long.lp rough.json").out, mentions("confirmed") && mentions("no pre-images"));
}

TEST_CASE_METHOD(Workshop, "JSON has the names, in the order of the command line, and outcomes in the user's signs") {
    const Json result = run("setopt solve shop.lp --maximize output --minimize cost --maximize good --json").json();
    CHECK(result["objectives"] == Json{"output", "cost", "good"});
    CHECK(result["variables"] == Json{"size[0,a]", "good", "best"});
    CHECK(result["image"]["vertices"] == Json::parse("[[0, 10, 0], [4, 22, 4], [8, 30, 0]]"));
    CHECK(result["solution"][2]["x"] == Json{4, 0, 4});
    CHECK(run("setopt solve --json --decisions 'b*,size[0,a],*t'" + both).json()["variables"] ==
          Json{"best", "size[0,a]"});
}

TEST_CASE_METHOD(Workshop, "results with names verify") {
    const std::string problem = both + GENERATE("", "--decisions 'size*'");
    const std::string options = GENERATE("", " --exact", " --relative-epsilon 0.1");
    CHECK(
        run("setopt solve --json" + problem + options + " | tee result.json | setopt verify" + problem + " -").status ==
        0);
    CHECK_THAT(run("setopt verify shop.lp result.json --maximize output --minimize cost").err,
               mentions("has 'cost' where this problem has 'output'"));
}

TEST_CASE_METHOD(Workshop, "a name that looks like a number does not make a result exact") {
    write("digits.mps", "NAME\nROWS\n N 1\n G 2\nCOLUMNS\n 3 1 1 2 3\nRHS\n r 2 1\nENDATA\n");
    CHECK_THAT(run("setopt solve digits.mps --json | setopt verify digits.mps -").out, mentions("confirmed: "));
    CHECK(run("setopt solve digits.mps --json --decisions 3").json()["variables"] == Json{"3"});
}

TEST_CASE_METHOD(Workshop, "decisions and outcomes can be given by name") {
    const std::string problem = both + "--decisions 'size*,good' ";
    CHECK(run("setopt evaluate" + problem + "--x 'good=1, size[0,a]=3' --json").json()["x"] == Json{3, 1});
    CHECK_THAT(run("setopt evaluate" + problem + "--x good=0 --x 'size[0,a]=4'").out,
               mentions("size[0,a]=4, good=0 is a minimizer"));
    CHECK(run("setopt choose" + problem + "--reach output=8,cost=30 --json").json()["solution"][0]["x"] == Json{4, 0});
    CHECK_THAT(run("setopt evaluate" + problem + "--x 1,2").err, mentions("row 'limit' cannot hold"));
}

TEST_CASE_METHOD(Workshop, "a table has a row for each vertex, with a decision that reaches it") {
    REQUIRE(run("setopt solve --output all.csv --exact" + both).status == 0);
    CHECK(read("all.csv") == "cost,output,\"size[0,a]\",good,best\r\n10,0,0,0,0\r\n30,8,4,0,4\r\n");
    REQUIRE(run("setopt solve --output set.csv --decisions best --no-values" + both).status == 0);
    CHECK(read("set.csv") == "cost,output,best\r\n10,0,0\r\n30,8,4\r\n");
    REQUIRE(run("setopt evaluate --output value.csv --decisions 'size*' --x 1" + both).status == 0);
    CHECK(read("value.csv") == "cost,output,\"size[0,a]\"\r\n12,0,1\r\n13,1,1\r\n15,2,1\r\n");
    write("odd.mps", "NAME\nROWS\n N =1+1\nCOLUMNS\n @\"\xC3\xA9\" =1+1 1\nBOUNDS\n LO b @\"\xC3\xA9\" 1/4\nENDATA\n");
    REQUIRE(run("setopt solve odd.mps --exact --output odd.csv").status == 0);
    CHECK(read("odd.csv") == "\xEF\xBB\xBF'=1+1,\"'@\"\"\xC3\xA9\"\"\"\r\n0.25,0.25\r\n");
}

TEST_CASE_METHOD(Workshop, "an infeasible model gets the rows and bounds that conflict") {
    REQUIRE(run("sed 's/>= 0/>= 9/' shop.lp > tight.lp").status == 0);
    CHECK_THAT(run("setopt solve tight.lp").out,
               mentions("conflict: these 4 cannot hold together\n  row limit <= 0\n"
                        "  row output >= 9\n  variable size[0,a] <= 4\n  variable good >= 0\n"));
    Json result = run("setopt solve tight.lp --json | tee result.json").json();
    CHECK(result["conflict"][1] == Json{{"row", 1}, {"bound", "lower"}, {"name", "output"}});
    CHECK(run("setopt verify tight.lp result.json").status == 0);
    result["conflict"].erase(1);
    write("result.json", result.dump());
    CHECK(run("setopt verify tight.lp result.json").status == 1);
    CHECK_THAT(run("setopt solve tight.lp --output none.csv").err, mentions("the status is infeasible"));
}

TEST_CASE_METHOD(Workshop, "an unbounded model gets the variables that run away") {
    write("open.lp", "Maximize\n gain: sold + 1\nSubject To\n sold - bought <= 0\n idle <= 1\nEnd\n");
    const std::string problem =
        std::string("open.lp ") + GENERATE("", "--decisions idle", "--maximize gain --minimize bought");
    CHECK_THAT(run("setopt solve " + problem).out,
               mentions("run away along sold +1, bought +1, and the objectives then move along gain +1"));
    CHECK(run("setopt solve --json " + problem + " | tee result.json").json()["runaway"] == Json{"sold", "bought"});
    CHECK(run("setopt verify " + problem + " result.json").status == 0);
}

TEST_CASE_METHOD(Workshop, "glpsol reads what convert writes, and the other way round") {
    const auto [format, flag, value] = GENERATE(table<std::string, std::string, std::string>(
        {{"lp", "lp", "= 27 (MAXimum)"}, {"mps", "freemps", "= -27 (MINimum)"}}));
    write("ranged.lp", "Maximize\n gain: 3 x[1] + 2 y - end + 15\nSubject To\n band: 1 <= x[1] + y <= 4\n"
                       " any: y - end >= -inf\nBounds\n -inf <= y <= 2\n end = 1\n x[1] <= 5\n unused free\nEnd\n");
    REQUIRE(run("setopt convert ranged.lp --output ours." + format).status == 0);
    REQUIRE(run("glpsol --" + flag + " ours." + format + " -o solved --w" + flag + " theirs." + format).status == 0);
    CHECK_THAT(read("solved"), mentions(value));
    CHECK(run("setopt solve --json ours." + format).json()["image"]["vertices"] == Json::parse("[[27]]"));
    CHECK(run("gzip <theirs." + format + " | setopt solve - --json").json()["image"]["vertices"][0][0] ==
          (format == "lp" ? 27 : -27));
}

TEST_CASE_METHOD(Workshop, "plots have the names") {
    REQUIRE(run("setopt solve --decisions best --plot front.svg" + both).status == 0);
    CHECK_THAT(read("front.svg"), mentions(">cost<") && mentions(">output<") && mentions(">best<"));
}

TEST_CASE_METHOD(Workshop, "wrong names end with status 2 and the nearest ones") {
    const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
        {"solve shop.lp --minimize costs", "'costs'; the nearest names are 'cost'"},
        {"solve shop.lp --decisions size",
         "--decisions: there is no variable 'size'; the nearest names are 'size[0,a]'"},
        {"solve shop.lp --decisions good,2", "'good' is listed twice"},
        {"solve shop.lp --epsilon 1 --relative-epsilon 0.1", "exclude each other"},
        {"solve corner.vlp --minimize x", "has no names"},
        {"evaluate shop.lp --decisions good,best --x god=1",
         "--x: there is no decision 'god'; the nearest names are 'good'"},
        {"evaluate shop.lp --decisions good,best --x good=1", "no value for the decision 'best'"},
        {"evaluate shop.lp --decisions good,best --x good=1,2", "'2' is not NAME=VALUE"},
        {"choose shop.lp --decisions good --reach cost=1,cost=2", "the objective 'cost' is given twice"},
    }));
    const Outcome outcome = run("setopt " + arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, mentions(cause));
}

} // namespace named_model_tests
