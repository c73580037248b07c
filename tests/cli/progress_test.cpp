// The progress line and the log.

#include "../../examples/cli/progress_line.hpp"
#include "cli/program.hpp"
#include "cli/terminal.hpp"
#include "support/catch.hpp"

#include <sstream>
#include <string>

namespace progress_tests {

using cli::ProgressLine;
using cli_test::Folder;
using cli_test::OnTerminal;
using cli_test::Outcome;
using cli_test::screen_after;
using setopt::Phase;
using setopt::Progress;

Progress at(double seconds, std::size_t vertices, Phase phase = Phase::image) {
    return {phase, vertices, 7, std::nullopt, 1, 4, seconds};
}

/// Each line must start with a time, as in "[   0.25 s] ". Returns the lines without it.
std::string without_times(const std::string& text) {
    std::istringstream lines(text);
    std::string messages;
    for (std::string line; std::getline(lines, line);) {
        CAPTURE(line);
        const std::size_t end = line.find_first_not_of(" 0123456789.", 1);
        REQUIRE((line.starts_with('[') && end >= 9 && end < line.size() && line.compare(end, 3, "s] ") == 0));
        messages += line.substr(end + 3) + '\n';
    }
    return messages;
}

TEST_CASE("a file gets a progress line when a phase or a solve starts, and then every five seconds") {
    std::ostringstream file;
    {
        ProgressLine line(file, ProgressLine::Style::appended);
        for (const Progress& progress :
             {at(0, 0), at(0.1, 1), at(4.9, 2), at(5, 3), at(9.9, 4), at(61.5, 5), at(62, 6, Phase::minimizers),
              at(66, 7, Phase::minimizers), at(0, 8, Phase::minimizers)}) {
            line.show(progress);
        }
        line.log({setopt::Topic::phase, 0.25, "a step"});
        line.show_checks(at(0.5, 0));
    }
    CHECK(file.str() == "[   0.00 s] phase 1: 0 vertices, 7 facets\n"
                        "[   5.00 s] phase 1: 3 vertices, 7 facets\n"
                        "[  61.50 s] phase 1: 5 vertices, 7 facets\n"
                        "[  62.00 s] phase 2: 6 vertices, 7 facets, 1 of 4 minimizers\n"
                        "[   0.00 s] phase 2: 8 vertices, 7 facets, 1 of 4 minimizers\n"
                        "[   0.25 s] a step\n"
                        "[   0.50 s] verifying the image: 1 of 4\n");
}

TEST_CASE("a front that keeps growing without an epsilon is told what one would do") {
    const bool has_epsilon = GENERATE(false, true);
    std::ostringstream file;
    ProgressLine line(file, ProgressLine::Style::appended);
    if (!has_epsilon) {
        line.offer_epsilon();
    }
    for (Progress progress : {at(9, 20), at(14, 20), at(19, 21), at(24, 22), at(25, 22, Phase::minimizers)}) {
        progress.relative_gap = 0.0021;
        line.show(progress);
    }
    const std::string advice = "setopt: still growing; --relative-epsilon 0.01 would stop within 1 % of each "
                               "objective's extent\n";
    const std::string end = has_epsilon ? "\n" : ", as for --relative-epsilon 0.003\n";
    CHECK(file.str() == "[   9.00 s] phase 1: 20 vertices, 7 facets\n[  14.00 s] phase 1: 20 vertices, 7 facets\n" +
                            (has_epsilon ? "" : advice) + "[  19.00 s] phase 1: 21 vertices, 7 facets" + end +
                            "[  24.00 s] phase 1: 22 vertices, 7 facets" + end +
                            "[  25.00 s] phase 2: 22 vertices, 7 facets, 1 of 4 minimizers\n");
}

TEST_CASE("on a terminal the log and warnings stay whole, above a progress line that is wiped at the end") {
    std::ostringstream terminal;
    {
        ProgressLine line(terminal, ProgressLine::Style::rewritten);
        line.show(at(0.1, 1000));
        line.log({setopt::Topic::phase, 0.25, "a step"});
        line.show(at(0.3, 2000));
        line.print("a warning");
        line.show(at(0.4, 3000));
        line.show(at(0.5, 4));
        CHECK(screen_after(terminal.str()) == "[   0.25 s] a step\na warning\nphase 1: 4 vertices, 7 facets, 0.5 s");
    }
    CHECK(screen_after(terminal.str()) == "[   0.25 s] a step\na warning\n");
}

TEST_CASE_METHOD(Folder, "a terminal shows the progress line, unless quiet") {
    const Outcome shown = OnTerminal(*this, "setopt solve slider.json").finish();
    CHECK_THAT(shown.err, mentions("\rphase 2: 2 vertices, 3 facets"));
    CHECK(screen_after(shown.err).empty());
    const Outcome quiet = OnTerminal(*this, "setopt solve slider.json --quiet").finish();
    CHECK(quiet.status == 0);
    CHECK(quiet.err.empty());
}

TEST_CASE_METHOD(Folder, "--verbose gives a file progress lines for every command, and leaves the result alone") {
    write("cut.ine", "H-representation\nbegin\n3 3 integer\n0 1 0\n0 0 1\n1 -1 -1\nend\nproject 1 1\n");
    const auto [command, line] = GENERATE(table<std::string, std::string>({
        {"solve slider.json --output result.csv && cat result.csv", "phase 2: 2 vertices, 3 facets"},
        {"project corner.vlp --output result.ine && cat result.ine", "phase 1: "},
        {"evaluate slider.json --x 0,1 --output result.csv && cat result.csv", "phase 2: "},
        {"choose slider.json --reach 1,1 --output result.csv && cat result.csv", "phase 2: "},
        {"verify slider.json solved.json", "verifying the image: "},
        {"convert cut.ine", "phase 1: "},
    }));
    CAPTURE(command);
    REQUIRE(run("setopt solve slider.json --output solved.json").status == 0);
    const Outcome plain = run("setopt " + command);
    const Outcome verbose = run("setopt " + std::string(command).insert(command.find(' '), " --verbose"));
    CHECK(plain.err.empty());
    CHECK(verbose.status == 0);
    CHECK(verbose.out == plain.out);
    CHECK_THAT(verbose.err, !mentions("\r"));
    CHECK_THAT(without_times(verbose.err), mentions(line));
}

TEST_CASE_METHOD(Folder, "--verbose prints the log, also with --quiet and on a terminal") {
    const std::string solve = std::string("setopt solve slider.json --verbose ") + GENERATE("", "--exact");
    const std::string in_file = without_times(run(solve + " --quiet").err);
    const std::string on_screen = without_times(screen_after(OnTerminal(*this, solve).finish().err));
    for (const std::string& log : {in_file, on_screen}) {
        CHECK_THAT(log, Catch::Matchers::StartsWith("before presolve: 6 rows, 4 columns, 10 entries\n"));
        CHECK_THAT(log, mentions("\nstructure: 2 decisions") && mentions("\nimage: ") && mentions("\nvalues: "));
        CHECK_THAT(log, !mentions("phase 1: "));
    }
}

} // namespace progress_tests
