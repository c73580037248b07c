#include "cli/program.hpp"
#include "cli/terminal.hpp"
#include "support/catch.hpp"

#include <csignal>
#include <set>
#include <string>

using cli_test::Folder;
using cli_test::Json;
using cli_test::OnTerminal;
using cli_test::Outcome;

// These runs never end by themselves, so the length of a limit does not matter. 0 stops them at once, and any other
// limit sets a timer.

TEST_CASE_METHOD(Folder, "the time limit ends a solve with status 3 and a stopped result") {
    write("endless.vlp", cli_test::endless_problem());
    const std::string limit = GENERATE("0", "0.01");
    CHECK(run("setopt solve endless.vlp --output result.json --time-limit " + limit).status == 3);
    const Json result = Json::parse(read("result.json"));
    CHECK(result["status"] == "stopped");
    CHECK(result.contains("gap"));
    CHECK(new_files() == std::set<std::string>{"endless.vlp", "result.json"});
}

TEST_CASE_METHOD(Folder, "the time limit ends a question with status 3") {
    write("endless.vlp", cli_test::endless_problem());
    const std::string question = GENERATE("evaluate --x 0,0,0", "choose --reach 0,0,0,0,0,0,0,0,0");
    const std::string limit = GENERATE("0", "0.01");
    const Outcome outcome = run("setopt " + question + " endless.vlp --decisions 1-3 --json --time-limit " + limit);
    CHECK(outcome.status == 3);
    CHECK(outcome.json()["status"] == "stopped");
}

TEST_CASE_METHOD(Folder, "the time limit also ends a wait for input") {
    const std::string limit = GENERATE("0", "0.01");
    const Outcome outcome = run("mkfifo silent && setopt solve - --json --time-limit " + limit + " <>silent");
    CHECK(outcome.status == 3);
    CHECK(outcome.json()["status"] == "stopped");
}

TEST_CASE_METHOD(Folder, "a signal or the timer ends a solve with status 3 and the points found so far") {
    write("endless.vlp", cli_test::endless_problem());
    const auto [signal, options] =
        GENERATE(table<int, std::string>({{SIGINT, ""}, {SIGTERM, "--decisions 1-3"}, {SIGALRM, "--time-limit 1e6"}}));
    CAPTURE(signal);
    OnTerminal solve(*this, "setopt solve endless.vlp --output result.json " + options);
    solve.wait_for("phase 1: ", "123456789");
    solve.send(signal);
    CHECK(solve.finish().status == 3);
    const Json result = Json::parse(read("result.json"));
    CHECK(result["status"] == "stopped");
    CHECK(result.contains("gap"));
    CHECK_FALSE(result.at("image").at("vertices").empty());
    CHECK(new_files() == std::set<std::string>{"endless.vlp", "result.json"});
}

TEST_CASE_METHOD(Folder, "the report of a stopped solve has no figure that would pass for final") {
    write("endless.vlp", cli_test::endless_problem());
    OnTerminal solve(*this, std::string("setopt solve endless.vlp ") + GENERATE("", "--decisions 1-3"));
    solve.wait_for("phase 1: ", "123456789");
    solve.send(SIGINT);
    const std::string report = solve.finish().out;
    CHECK_THAT(report, mentions("vertex 1 "));
    CHECK_THAT(report, !mentions("ideal") && !mentions("nadir") && !mentions("accuracy"));
}

TEST_CASE_METHOD(Folder, "the time limit ends a conversion that is still writing") {
    // The pipe is open for reading, but nobody reads it.
    write("wide.vlp", "p vlp min 1 100000 0 1 0\ne\n");
    CHECK(run("mkfifo full.lp && exec 3<>full.lp && setopt convert wide.vlp --output full.lp --time-limit 1").status ==
          3);
}

TEST_CASE_METHOD(Folder, "a signal ends a question that is under way with status 3") {
    write("endless.vlp", cli_test::endless_problem());
    const std::string question = GENERATE("evaluate --x 0,0,0", "choose --reach 0,0,0,0,0,0,0,0,0");
    OnTerminal asking(*this, "setopt " + question + " endless.vlp --decisions 1-3 --json");
    asking.wait_for("phase 2:", " ");
    asking.send(SIGINT);
    const Outcome outcome = asking.finish();
    CHECK(outcome.status == 3);
    CHECK(outcome.json()["status"] == "stopped");
}

TEST_CASE_METHOD(Folder, "a path that cannot be written is refused before solving") {
    const std::string option = GENERATE("--output no/result.json", "--output .", "--sol-files no/stem",
                                        "--plot no/p.svg", "--output corner.vlp/result");
    const Outcome outcome = run("setopt solve corner.vlp --verbose " + option);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Catch::Matchers::StartsWith("setopt: error: cannot write")); // a solve would log first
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
    const Outcome full = run("test -c /dev/full && setopt solve slider.json >/dev/full");
    CHECK(full.status == 2);
    CHECK_THAT(full.err, mentions("cannot write standard output: No space left"));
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
    const int megabytes = GENERATE(18, 24, 32, 96);
    const std::string solve =
        "ulimit -v " + std::to_string(1000 * megabytes) + "; setopt solve endless.vlp --json " + options;
    CAPTURE(solve);
    const auto check_refused = [](const Outcome& outcome) {
        CHECK(outcome.status == 2);
        CHECK(outcome.out.empty());
        CHECK_THAT(outcome.err, mentions("memory"));
    };
    if (const Outcome rough = run(solve + " --relative-epsilon 0.2"); rough.status == 0) {
        CHECK(rough.json()["status"] == "solved");
    } else {
        check_refused(rough);
    }
    // The whole solve keeps growing until it meets the cap, which takes long for a large one.
    if (megabytes <= 24) {
        check_refused(run(solve));
    }
}

TEST_CASE_METHOD(Folder, "an interrupt that the caller ignores stays ignored") {
    // Opening the pipe waits for the program, which has set up its signals by then. It gets its input after the signal.
    const auto status_after = [&](const std::string& signal) {
        return run("trap '' INT PIPE; mkfifo " + signal + "; setopt solve " + signal + " & exec 3>" + signal +
                   "; kill -" + signal + " $!; cat slider.json >&3; exec 3>&-; wait $!")
            .status;
    };
    CHECK(status_after("INT") == 0);
    CHECK(status_after("TERM") == 3);
}
