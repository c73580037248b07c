#include "cli/program.hpp"
#include "support/catch.hpp"

#include <set>
#include <string>

using cli_test::Folder;
using cli_test::Json;
using cli_test::Outcome;

TEST_CASE_METHOD(Folder, "the time limit and signals end a solve with status 3 and a stopped result") {
    write("endless.vlp", cli_test::endless_problem());
    const std::string command =
        GENERATE("setopt solve endless.vlp --time-limit 0.2", "setopt solve endless.vlp --time-limit 0",
                 "timeout --preserve-status -s INT 0.5 setopt solve endless.vlp",
                 "timeout --preserve-status -s TERM 0.5 setopt solve endless.vlp --decisions 1-3");
    CAPTURE(command);
    CHECK(run(command + " --output result.json").status == 3);
    const Json result = Json::parse(read("result.json"));
    CHECK(result["status"] == "stopped");
    CHECK(result.contains("gap"));
    CHECK(new_files() == std::set<std::string>{"endless.vlp", "result.json"});
}

TEST_CASE_METHOD(Folder, "the time limit ends a question with status 3") {
    write("endless.vlp", cli_test::endless_problem());
    const std::string question = GENERATE("evaluate --x 0,0,0", "choose --reach 0,0,0,0,0,0,0,0,0");
    const std::string limit = GENERATE("0", "0.3");
    const Outcome outcome = run("setopt " + question + " endless.vlp --decisions 1-3 --json --time-limit " + limit);
    CHECK(outcome.status == 3);
    CHECK(outcome.json()["status"] == "stopped");
}

TEST_CASE_METHOD(Folder, "the time limit also ends a wait for input") {
    const Outcome outcome = run("mkfifo silent && setopt solve - --json --time-limit 0.01 <>silent");
    CHECK(outcome.status == 3);
    CHECK(outcome.json()["status"] == "stopped");
}

TEST_CASE_METHOD(Folder, "a path that cannot be written is refused before solving") {
    write("endless.vlp", cli_test::endless_problem());
    const std::string option = GENERATE("--output no/result.json", "--output .", "--sol-files no/stem",
                                        "--plot no/p.svg", "--output corner.vlp/result");
    const Outcome outcome = run("setopt solve endless.vlp --time-limit 5 " + option);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, mentions("cannot write"));
}

TEST_CASE_METHOD(Folder, "an output never replaces the input or another output") {
    CHECK(run("setopt solve slider.json --output ./slider.json").status == 2);
    CHECK(read("slider.json") == cli_test::slider);
    CHECK_THAT(run("setopt solve slider.json --output p.svg --plot ./p.svg").err, mentions("the same name"));
}

TEST_CASE_METHOD(Folder, "a run that fails leaves the earlier output file as it was") {
    write("result.json", "earlier");
    const std::string command = GENERATE("echo nonsense | setopt solve -", "ulimit -f 0; setopt solve slider.json");
    CHECK(run(command + " --output result.json").status == 2);
    CHECK(read("result.json") == "earlier");
    CHECK(new_files() == std::set<std::string>{"result.json"});
}

TEST_CASE_METHOD(Folder, "a replaced file keeps its permissions, and a link stays a link") {
    const Outcome outcome = run("touch réel.json && chmod 600 réel.json && ln -s réel.json link.json && "
                                "setopt solve slider.json --output link.json && test -L link.json && ls -l réel.json");
    CHECK_THAT(outcome.out, Catch::Matchers::StartsWith("-rw-------"));
    CHECK(Json::parse(read("réel.json"))["status"] == "solved");
}

TEST_CASE_METHOD(Folder, "a full disk and a closed pipe are errors") {
    if (std::filesystem::exists("/dev/full")) {
        const Outcome full = run("setopt solve slider.json >/dev/full");
        CHECK(full.status == 2);
        CHECK_THAT(full.err, mentions("cannot write standard output: No space left"));
    }
    const Outcome closed = run("mkfifo pipe && exec 3<>pipe 4>pipe 3<&- && setopt solve slider.json >&4");
    CHECK(closed.status == 2);
    CHECK_THAT(closed.err, mentions("Broken pipe"));
}

TEST_CASE_METHOD(Folder, "--plot and --sol-files write their files beside the result") {
    const Outcome outcome = run("setopt solve corner.vlp --plot corner.svg --sol-files corner");
    CHECK_THAT(outcome.out, mentions("status: solved"));
    CHECK_THAT(read("corner.svg"), mentions("</svg>"));
    CHECK(read("corner_c.sol") == "1 1\n");
    CHECK(new_files().size() == 10);
}

TEST_CASE_METHOD(Folder, "absurd sizes and numbers are refused within a gigabyte", "[memory-cap]") {
    const auto [command, text, cause] = GENERATE(table<std::string, std::string, std::string>({
        {"solve", "p vlp min 1000000000 2 0 2 0\ne\n", "line 1: the number of rows"},
        {"solve", "p vlp min 9000000 9000000 1000000000 5 0\na 1 1 1\n", "line 2: the file may be cut short"},
        {"solve", "p vlp min 1 1 1 1 0\na 1 1 1e999999999\ne\n", "line 2: '1e999999999' has an exponent beyond"},
        {"solve", R"({"A": 1, "B": 1, "b": "1e999999999"})", "'1e999999999' has an exponent beyond"},
        {"convert", "begin\n1000000000 3 integer\nend\n", "line 2: the number of rows"},
        {"convert", "begin\n9000000 5 integer\nend\n", "line 3: 'end' comes after 0"},
        {"solve", "p vlp min 10000000 10000000 0 5 0\ne\n", "out of memory"},
    }));
    write("absurd", text);
    const Outcome outcome = run("ulimit -v 1000000; setopt " + command + " absurd --exact");
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, mentions(cause));
}

TEST_CASE_METHOD(Folder, "under any cap on memory a solve answers, or ends with status 2 and the cause",
                 "[memory-cap]") {
    write("endless.vlp", cli_test::endless_problem());
    const std::string options = GENERATE("--threads 1 --lp glpk", "--threads 1 --enumeration cdd", "--threads 64");
    for (const int megabytes : {18, 24, 32, 96}) {
        // The solve keeps growing, so without a time limit it meets the cap however slow the machine is.
        const bool runs_until_refused = megabytes == 18;
        const Outcome outcome =
            run("ulimit -v " + std::to_string(1000 * megabytes) + "; setopt solve endless.vlp --json " + options +
                (runs_until_refused ? "" : " --time-limit 0.5"));
        CAPTURE(options, megabytes, outcome.err);
        if (runs_until_refused || outcome.status != 3) {
            CHECK(outcome.status == 2);
            CHECK(outcome.out.empty());
            CHECK_THAT(outcome.err, mentions("memory"));
        }
    }
}

TEST_CASE_METHOD(Folder, "an interrupt that the caller ignores stays ignored") {
    write("endless.vlp", cli_test::endless_problem());
    CHECK(run("trap '' INT; setopt solve endless.vlp --threads 1 --output result.json & sleep 0.3; kill -INT $!; sleep "
              "1.5; "
              "test ! -e result.json; kept=$?; kill -KILL $!; wait; exit $kept")
              .status == 0);
}

TEST_CASE_METHOD(Folder, "a terminal shows the progress line, unless quiet", "[terminal]") {
    if (run("script -qec true /dev/null").status != 0) {
        WARN("skipped: util-linux's script cannot give a terminal here");
        return;
    }
    CHECK_THAT(run("script -qec 'setopt solve slider.json' /dev/null").out,
               mentions("\rphase 2: 2 vertices, 3 facets"));
    CHECK_THAT(run("script -qec 'setopt solve slider.json --quiet' /dev/null").out, !mentions("phase"));
}
