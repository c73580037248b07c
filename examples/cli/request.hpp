#pragma once

#include <setopt/core/options.hpp>
#include <setopt/core/scalar.hpp>

#include <optional>
#include <set>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace cli {

enum class ExitStatus { answered = 0, refuted = 1, bad_input = 2, stopped = 3, numerical_failure = 4 };

enum class Command { solve, convert, verify, evaluate, choose, project, explore, info };
enum class ConeChoice { own, zero, natural };
enum class LpChoice { automatic, glpk, tableau, highs };
enum class MilpChoice { automatic, built_in, glpk, highs };
enum class EnumerationChoice { automatic, cdd, incremental };

/// The command line, parsed. Numbers stay text until the scalar is known.
struct Request {
    Command command = Command::solve;
    std::string file;
    std::string result_file;
    std::string decisions;
    std::string pattern;
    std::vector<std::string> free;
    std::vector<std::string> onto;
    std::string within;
    ConeChoice cone = ConeChoice::own;
    std::vector<std::pair<std::string, bool>> objectives; ///< each expression, and whether it is maximized
    std::vector<std::string> x;                           ///< parts of a list, or the path of a file
    setopt::Index minimizer = 0;                          ///< the item of that file, from 1; 0 if none is given
    std::vector<std::string> reach;
    std::string weights;
    bool lexicographic = false;
    std::string near;
    std::vector<std::string> limits;

    setopt::Method method = setopt::Method::fast;
    setopt::Algorithm algorithm = setopt::Algorithm::automatic;
    setopt::Decomposition decomposition = setopt::Decomposition::automatic;
    LpChoice lp = LpChoice::automatic;
    MilpChoice milp = MilpChoice::automatic;
    EnumerationChoice enumeration = EnumerationChoice::automatic;
    std::string epsilon = "0";
    std::string relative_epsilon = "0";
    std::string minimality_gap = "0";
    std::string time_limit;
    std::string checkpoint;
    std::string checkpoint_every;
    unsigned threads = 0;
    bool exact = false;
    bool unbounded = false;
    bool no_values = false;
    bool no_pre_images = false;
    bool no_presolve = false;
    bool relax = false;
    bool supported = false;
    bool reduce = false;
    bool volume = false;

    bool json = false;
    std::string columns;
    std::string rows;
    bool numbered = false;
    bool rates = false;
    bool duals = false;
    bool incidence = false;
    bool quiet = false;
    bool verbose = false;
    std::string output;
    std::string plot;
    std::string title;
    std::string axis_labels;
    std::string sol_files;
    int port = 0;
    bool no_browser = false;

    std::set<std::string> given;      ///< the names of the options that were given
    std::vector<std::string> ignored; ///< those among them that have no effect on the command
};

/// The request; or, once the help, the version or a usage error is printed, the status to end with.
std::variant<Request, ExitStatus> parse_arguments(int count, const char* const* arguments);

} // namespace cli
