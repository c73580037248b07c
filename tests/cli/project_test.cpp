#include "cli/program.hpp"
#include "support/catch.hpp"

#include <string>

namespace project_tests {

using cli_test::Json;

class Shapes : public cli_test::Folder {
public:
    Shapes() {
        write("mix.lp",
              "Minimize\n cost: 2 wind + 3 sun + 9 spare\nSubject To\n demand: wind + sun + spare >= 10\nEnd\n");
        write("simplex.ine",
              "H-representation\nbegin\n5 4 integer\n0 1 0 0\n0 0 1 0\n0 0 0 1\n6 -1 -2 -3\n9 -1 0 0\nend\n");
    }
};

TEST_CASE_METHOD(Shapes, "project gives the near-optimal space, with its volume and its centre") {
    const std::string options = " mix.lp --within 0.5 --onto wind,sun";
    CHECK_THAT(run("setopt project" + options).out, mentions("projection: 3 vertices, 0 directions, 3 facets\n") &&
                                                        mentions("  most  ") && mentions("volume: ") &&
                                                        mentions("Chebyshev centre: ("));
    const Json result = run("setopt project --json --exact" + options + " | tee result.json").json();
    CHECK(result["objectives"] == Json{"wind", "sun"});
    CHECK(result["polyhedron"]["vertices"] == Json::parse(R"([["0", "10"], ["60/7", "0"], ["15", "0"]])"));
    CHECK(result["solution"][1]["x"] == Json{"60/7", "0", "10/7"});
    CHECK(result["volume"] == "225/7");
    CHECK(run("setopt verify" + options + " result.json").status == 0);
    CHECK(run("setopt verify mix.lp --within 0.6 --onto wind,sun result.json").status == 1);
}

TEST_CASE_METHOD(Shapes, "unbounded, flat and empty projections are ordinary cases") {
    const Json open = run("setopt project mix.lp --json").json();
    CHECK(open["polyhedron"]["directions"] == Json::parse("[[1]]"));
    CHECK_FALSE(open.contains("volume"));
    const Json point = run("setopt project mix.lp --within 0 --onto '*' --json").json();
    CHECK(point["polyhedron"]["vertices"] == Json::parse("[[10, 0, 0]]"));
    CHECK(point["polyhedron"]["equations"].size() == 3);
    CHECK(point["volume"] == 0);
    CHECK(run("echo 'H-representation\nbegin\n1 2 real\n-1 0\nend' | setopt project - --json").json()["status"] ==
          "infeasible");
    CHECK_THAT(run("setopt project mix.lp --maximize cost --within 0.1").err,
               mentions("--within: the first objective is unbounded"));
}

TEST_CASE_METHOD(Shapes, "project takes and gives cddlib's files, and draws") {
    REQUIRE(run("setopt project simplex.ine --onto 3,1 --exact --output flat.ext --plot flat.svg").status == 0);
    CHECK(read("flat.ext") == "V-representation\nbegin\n3 3 integer\n1 0 0\n1 0 6\n1 2 0\nend\n");
    CHECK_THAT(read("flat.svg"), mentions("<svg"));
    REQUIRE(run("setopt project flat.ext --onto 2 --exact --output line.ine").status == 0);
    CHECK(read("line.ine") == "H-representation\nbegin\n2 2 integer\n6 -1\n0 1\nend\n");
    CHECK(run("setopt project simplex.ine --json").json()["volume"] == 6);
    CHECK(run("setopt project simplex.ine --relative-epsilon 0.1 --json | setopt verify simplex.ine -").status == 0);
}

TEST_CASE_METHOD(Shapes, "convert drops redundant rows on request, and follows lrs's options") {
    CHECK(run("setopt convert simplex.ine --reduce").out ==
          "H-representation\nbegin\n4 4 integer\n0 1 0 0\n0 0 1 0\n0 0 0 1\n6 -1 -2 -3\nend\n");
    CHECK(run("setopt convert simplex.ine --reduce --json").json()["polyhedron"]["facets"].size() == 4);
    CHECK(run("(cat simplex.ine; echo eliminate 2 1 2) | setopt convert -").out ==
          "H-representation\nbegin\n2 2 integer\n2 -1\n0 1\nend\n");
}

TEST_CASE_METHOD(Shapes, "a problem without a solution gets its natural cone, and can be solved under it") {
    // F(x) = {y : y1 >= -x, y2 >= 0}, for x >= 0.
    write("endless.json", R"({"A": [1, 0, 1], "B": [[1, 0], [0, 1], [0, 0]], "b": [0, 0, 0]})");
    CHECK_THAT(run("setopt solve endless.json --unbounded").out,
               mentions("(--cone natural):\n  direction (0, 1)\n  line (1, 0)\n"));
    CHECK(run("setopt solve endless.json --unbounded --json | setopt verify endless.json -").status == 0);
    CHECK(run("setopt solve endless.json --cone natural --json | tee result.json").json()["status"] == "solved");
    CHECK(run("setopt verify endless.json --cone natural result.json").status == 0);
    CHECK(run("setopt solve mix.lp --cone zero --duals --json").status == 2);
}

} // namespace project_tests
