#include "request.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <array>
#include <initializer_list>
#include <iostream>
#include <limits>
#include <utility>

namespace cli {
namespace {

using enum Command;

/// Declares the arguments of one command.
class CommandLine {
public:
    CommandLine(CLI::App& app, Command command, Request& request) : app_(&app), command_(command), request_(&request) {}

    void declare() {
        declare_input();
        declare_solver();
        declare_output();
    }

    /// Notes what was given, after parsing.
    void record() const {
        request_->command = command_;
        // The objectives come in the order of the command line, whichever of the two options names them.
        std::array<std::size_t, 2> taken{};
        for (const CLI::Option* option : app_->parse_order()) {
            if (const bool is_max = option->check_lname("maximize"); is_max || option->check_lname("minimize")) {
                request_->objectives.emplace_back(option->results().at(taken.at(is_max ? 1 : 0)++), is_max);
            }
        }
        for (const CLI::Option* option : app_->get_options()) {
            if (option->count() == 0 || option->get_lnames().empty()) {
                continue;
            }
            const std::string name = "--" + option->get_lnames().front();
            request_->given.insert(name);
            if (option->get_group().empty()) {
                request_->ignored.push_back(name);
            }
        }
    }

private:
    /// Other commands accept the option too, so that scripts can pass it to all. They hide it, and warn if it is given.
    void for_commands(std::initializer_list<Command> commands, CLI::Option* option) const {
        if (std::find(commands.begin(), commands.end(), command_) == commands.end()) {
            option->group("");
        }
    }

    static std::string is_empty(const std::string& value) { return value.empty() ? "the value is empty" : ""; }

    CLI::Option* text(const std::string& name, std::string& target, const std::string& type, const std::string& help) {
        return app_->add_option(name, target, help)->type_name(type)->check(is_empty);
    }

    /// An option that may be given several times, with one value each.
    CLI::Option* repeated(const std::string& name, const std::string& type, const std::string& help) {
        return app_->add_option(name, help)->type_name(type)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    }

    /// The same, and keeps all of its values.
    CLI::Option* lists(const std::string& name, std::vector<std::string>& target, const std::string& type,
                       const std::string& help) {
        return repeated(name, type, help)->check(is_empty)->each([&target](const std::string& value) {
            target.push_back(value);
        });
    }

    /// `values` follow the order of the enumeration.
    template <class Enum>
    CLI::Option* choice(const std::string& name, Enum& target, const std::vector<std::string>& values,
                        const std::string& help) {
        const std::string all = CLI::detail::join(values, "|");
        const auto store = [=, &target](const std::string& value) {
            const auto found = std::find(values.begin(), values.end(), CLI::detail::to_lower(value));
            if (found == values.end()) {
                throw CLI::ValidationError(name, "'" + value + "' is not one of " + all);
            }
            target = static_cast<Enum>(found - values.begin());
        };
        return app_->add_option_function<std::string>(name, store, help)->type_name(all);
    }

    void declare_question() {
        Request& to = *request_;
        if (command_ == evaluate) {
            lists("--x", to.x, "X1,X2,...|FILE", "The decision: in order, as NAME=VALUE, or a file that holds it")
                ->required();
            app_->add_option("--minimizer", to.minimizer, "Which decision --x means, if its file holds several")
                ->type_name("N")
                ->check(CLI::Range(1, std::numeric_limits<int>::max()).description(""));
        }
        if (command_ == choose) {
            lists("--reach", to.reach, "Y1,Y2,...",
                  "An outcome that must stay reachable, in order or as NAME=VALUE; repeat for more");
            text("--weights", to.weights, "W1,W2,...", "The best outcome in this weighted sum");
            app_->add_flag("--lexicographic", to.lexicographic,
                           "The best outcome in the objectives' order, or by the file's priorities");
            text("--near", to.near, "Y1,Y2,...", "The outcome that falls short of this point least");
            lists("--limit", to.limits, "NAME=VALUE", "Only outcomes that are no worse than this; repeat for more");
        }
    }

    void declare_input() {
        Request& to = *request_;
        text("FILE", to.file, "",
             command_ == convert ? "An .ine or .ext file, a problem, or - for standard input"
                                 : "An LP, MPS, MathOptFormat, .vlp, .slp or JSON problem, or - for standard input")
            ->required();
        if (command_ == verify) {
            text("RESULT", to.result_file, "", "What 'solve --json' wrote, or - for standard input")->required();
        }
        if (command_ == info) {
            text("PATTERN", to.pattern, "", "List the names that hold this text, or that fit this pattern with *");
        }
        app_->option_defaults()->group("Problem");
        declare_question();
        repeated("--minimize", "EXPRESSION",
                 "A name, row:N or a sum such as 'wind = 2 cap* - spare', in place of the file's objectives; repeat "
                 "for more");
        repeated("--maximize", "EXPRESSION", "Likewise; the two may be mixed");
        lists("--free", to.free, "'co2*,1-4'", "Drop the bounds of these rows");
        if (command_ == project || command_ == verify) {
            lists("--onto", to.onto, "'cap*,1-4'", "Project onto these variables or expressions; repeat for more");
            text("--within", to.within, "0.05",
                 "Only where the first objective is within this fraction of its optimum");
        }
        if (command_ != project) {
            text("--decisions", to.decisions, "'cap*,1-4'", "Make a set problem: these variables are x");
            for_commands({solve, convert, verify, evaluate, choose, explore},
                         choice("--cone", to.cone, {"own", "zero", "natural"},
                                "Order by the problem's cone, by {0}, or by its natural cone"));
        }
        if (command_ == convert) {
            app_->add_flag("--reduce", to.reduce, "The same representation, without redundant rows");
        }
        app_->add_flag("--relax", to.relax, "Take integer and semi-continuous variables as continuous");
        for_commands({solve, explore},
                     app_->add_flag("--supported", to.supported,
                                    "With integer variables: only the convex hull, not the whole front"));
        for_commands({solve, project, explore},
                     text("--relative-epsilon", to.relative_epsilon, "E",
                          "Let the image miss the true one by at most E of each objective's extent"));

        for_commands({solve, verify, project, explore},
                     text("--epsilon", to.epsilon, "E",
                          command_ == verify ? "Hold the image to this error, not the result's own"
                                             : "Let the image miss the true one by at most E * c"));
        for_commands({solve, verify, evaluate, choose, explore},
                     text("--minimality-gap", to.minimality_gap, "G",
                          command_ == verify
                              ? "Hold the decisions to this gap, not the result's own"
                              : "Accept a decision that no better one passes by more than G of an extent"));
        for_commands(
            {solve, convert, verify, evaluate, choose, project, info},
            app_->add_flag("--exact", to.exact,
                           command_ == convert ? "Print fractions, not the nearest doubles" : "Compute in rationals"));
        for_commands({solve}, app_->add_flag("--unbounded", to.unbounded, "Solve an unbounded set problem"));
    }

    void declare_solver() {
        Request& to = *request_;
        app_->option_defaults()->group("Solver");

        for_commands({solve}, choice("--method", to.method, {"fast", "textbook"},
                                     "Phase 2: the tuned method (default), or the paper's as printed"));
        for_commands({solve, evaluate, choose}, choice("--algorithm", to.algorithm, {"auto", "primal", "dual"},
                                                       "Benson's outer (primal) or inner (dual) approximation"));
        for_commands({solve, evaluate, choose, project},
                     choice("--lp", to.lp, {"auto", "glpk", "tableau", "highs"}, "The LP back end"));
        for_commands({solve, evaluate, choose},
                     choice("--milp", to.milp, {"auto", "built-in", "glpk", "highs"}, "The MILP back end"));
        for_commands(
            {solve, evaluate, choose, convert, project},
            choice("--enumeration", to.enumeration, {"auto", "cdd", "incremental"}, "The enumeration back end"));
        for_commands(
            {solve, evaluate, choose, project, explore},
            app_->add_flag("--no-presolve", to.no_presolve, "Keep the rows and columns that presolve removes"));
        for_commands({solve, project, explore}, choice("--decomposition", to.decomposition, {"auto", "always", "never"},
                                                       "Split the LPs into blocks; needs an epsilon"));
        app_->add_option("--threads", to.threads, "Default: all cores")
            ->type_name("N")
            ->check(CLI::Range(0U, 1024U).description(""));
        text("--time-limit", to.time_limit, "SECONDS", "Stop then, and give what is known");
        if (command_ == solve || command_ == project || command_ == explore) {
            CLI::Option* const file =
                text("--checkpoint", to.checkpoint, "FILE", "Save progress there, and resume from it if it exists");
            text("--checkpoint-every", to.checkpoint_every, "SECONDS", "Between two saves. Default: 60")->needs(file);
        }
    }

    void declare_output() {
        Request& to = *request_;
        app_->option_defaults()->group("Output");
        app_->add_flag("--verbose", to.verbose, "Log each step on standard error, with progress lines in a file too");
        if (command_ == explore) {
            app_->add_option("--port", to.port, "Default: 0, which is any free one")
                ->type_name("N")
                ->check(CLI::Range(0, 65535).description(""));
            app_->add_flag("--no-browser", to.no_browser, "Only print the page's address");
            app_->add_flag("--quiet", to.quiet, "No progress lines and no warnings");
            return;
        }
        app_->add_flag("--json", to.json, "The whole result as JSON, in place of a short report");
        text("--output", to.output, "FILE",
             command_ == convert ? "Write there; a problem goes to FILE.lp, .mps, .mof.json, .vlp or .slp"
                                 : "Write there, not to standard output; FILE.json is JSON, and FILE.csv a table");
        if (command_ != verify && command_ != info) {
            CLI::Option* const picture =
                text("--plot", to.plot, "FILE", "Draw: FILE.svg, FILE.html, or in 3 dimensions FILE.off");
            text("--title", to.title, "TEXT", "The picture's title")->needs(picture);
            text("--axis-labels", to.axis_labels, "A,B,...", "Its axes' labels, in place of the objectives' names")
                ->needs(picture);
        }
        for_commands({solve, evaluate, choose, project},
                     text("--columns", to.columns, "'cap*,1-4'", "The variables that the report and a CSV file show"));
        for_commands({solve, choose}, app_->add_flag("--no-values", to.no_values, "Leave out the minimizers' values"));
        if (command_ == solve || command_ == project) {
            app_->add_flag("--no-pre-images", to.no_pre_images, "Leave out the x of each vertex of a vector problem");
        }
        if (command_ == project) {
            app_->add_flag("--volume", to.volume, "Wait for the volume, however long it takes");
        }
        if (command_ == solve) {
            app_->add_flag("--numbered", to.numbered, "Add each minimizer's number to a CSV file");
            app_->add_flag("--rates", to.rates, "Give a CSV file the trade-off rates on each facet");
            app_->add_flag("--duals", to.duals,
                           "Add a vector problem's multipliers to the rates; to JSON, also the geometric dual");
            text("--rows", to.rows, "'demand*,1-4'", "As --duals, for these rows only");
            app_->add_flag("--incidence", to.incidence, "Add incidence and adjacency to a vector problem's JSON");
            text("--sol-files", to.sol_files, "STEM", "Write Bensolve's result files: STEM_img_p.sol and the others");
        }
        app_->add_flag("--quiet", to.quiet, "No progress lines and no warnings");
    }

    CLI::App* app_;
    Command command_;
    Request* request_;
};

struct CommandHelp {
    Command command;
    const char* name;
    const char* job;
    const char* example;
};

constexpr std::array<CommandHelp, 8> commands{{
    {solve, "solve", "Solve a set or vector problem",
     "setopt solve model.lp --minimize cost --minimize co2 --decisions 'capacity*'"},
    {convert, "convert", "Turn inequalities into vertices or back, or a problem into another format",
     "setopt convert cube.ine > cube.ext"},
    {verify, "verify", "Confirm or refute a result", "setopt solve model.slp --json | setopt verify model.slp -"},
    {evaluate, "evaluate", "Give one decision's value, and a better decision if there is one",
     "setopt evaluate model.slp --x 1,-2.5,7/3"},
    {choose, "choose", "Give one answer: by weights, order, limits, a wish or outcomes to reach",
     "setopt choose model.lp --minimize cost --minimize co2 --limit co2=5"},
    {project, "project", "Give all outcomes of a problem, or project it or a polyhedron onto some variables",
     "setopt project model.lp --within 0.05 --onto 'capacity*'"},
    {explore, "explore", "Solve, and open a page on which to choose a decision", "setopt explore model.slp"},
    {info, "info", "Give a model's sizes, the ranges of its numbers, and its names", "setopt info model.lp co2"},
}};

ExitStatus refuse_usage(const std::string& cause, const std::string& command) {
    std::cerr << "setopt: error: " << cause << "\nTry 'setopt " << command << (command.empty() ? "" : " ")
              << "--help'.\n";
    return ExitStatus::bad_input;
}

/// Empty if there is none.
std::string objection(const Request& request) {
    if (request.command == choose && request.reach.empty() && request.weights.empty() && !request.lexicographic &&
        request.near.empty() && request.limits.empty()) {
        return "one of --reach, --weights, --lexicographic, --near and --limit is required";
    }
#ifndef SETOPT_WITH_HIGHS
    if (request.lp == LpChoice::highs || request.milp == MilpChoice::highs) {
        return "this setopt was built without HiGHS; install that, and run cmake with -Dhighs_ROOT=ITS_FOLDER";
    }
#endif
    if (request.exact && (request.milp == MilpChoice::glpk || request.milp == MilpChoice::highs)) {
        return "--milp: only the built-in back end can prove its bounds, as --exact asks";
    }
    return "";
}

} // namespace

std::variant<Request, ExitStatus> parse_arguments(int count, const char* const* arguments) {
    CLI::App app("Polyhedral convex set optimization and vector linear programming.", "setopt");
    app.get_formatter()->column_width(38);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.set_version_flag("--version", "setopt " SETOPT_VERSION, "Print the version and exit");
    app.require_subcommand(1);
    app.footer("'setopt COMMAND --help' lists a command's options.\n\n"
               "Exit status: 0 a definite answer (infeasible too), 1 refuted by verify, 2 bad input or usage,\n"
               "3 stopped, 4 a numerical failure.");
    Request request;
    const std::string first = count > 1 ? arguments[1] : "";
    std::optional<CommandLine> chosen;
    for (const auto& [command, name, job, example] : commands) {
        CLI::App* subcommand = app.add_subcommand(name, job)->group("Commands");
        if (first == name) { // Only this command's options are built, which keeps the start quick.
            subcommand->footer(std::string("Example: ") + example);
            chosen.emplace(*subcommand, command, request).declare();
        }
    }
    if (!chosen && first != "--help" && first != "-h" && first != "--version") {
        return refuse_usage((first.empty() ? "a command is missing" : "'" + first + "' is no command") +
                                ": start with solve, convert, verify, evaluate, choose, project, explore or info",
                            "");
    }
    try {
        app.parse(count, arguments);
    } catch (const CLI::Success& message) {
        app.exit(message);
        return std::cout.flush() ? ExitStatus::answered : ExitStatus::bad_input;
    } catch (const CLI::ParseError& error) {
        return refuse_usage(error.what(), chosen ? first : "");
    }
    chosen.value().record();
    if (const std::string cause = objection(request); !cause.empty()) {
        return refuse_usage(cause, first);
    }
    return request;
}

} // namespace cli
