#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

namespace setopt {
namespace detail {
class Cluster;
} // namespace detail

/// Phase 2: the tuned method, or the paper's algorithm as printed.
enum class Method { fast, textbook };

/// Benson's outer (primal) or inner (dual) approximation.
enum class Algorithm { automatic, primal, dual };

/// Whether phase 1 splits its LPs into a master and blocks, by Benders' method.
enum class Decomposition { automatic, always, never };

enum class Phase { image, minimizers, values, front };

/// A snapshot of a running solve.
struct Progress {
    Phase phase = Phase::image;
    std::size_t vertices = 0;
    std::size_t facets = 0;
    std::optional<double> gap; ///< the epsilon reached, once one is known
    std::size_t done = 0;      ///< minimizers or values finished
    std::size_t total = 0;
    double seconds = 0;
    std::optional<double> minimality_gap = std::nullopt; ///< that the latest search for a minimizer has reached
    std::optional<double> relative_gap = std::nullopt;   ///< `gap` as a share of each objective's extent; in doubles
};

/// What a line of the log is about.
enum class Topic { presolve, structure, phase, precision };

/// One line of a solve's log. The message is for people, and its wording may change.
struct LogEntry {
    Topic topic = Topic::phase;
    double seconds = 0; ///< since the solve began
    std::string message;
};

struct Options {
    Method method = Method::fast;
    Algorithm algorithm = Algorithm::automatic;
    /// Accept an image that misses the true one by at most epsilon * c. Exact solves read it as the decimal written.
    double epsilon = 0;
    bool values = true;       ///< give F(x) + C for each minimizer
    bool unbounded = false;   ///< solve an unbounded set problem instead of only reporting it
    bool multipliers = false; ///< give dual multipliers for each facet of a vector problem's image
    bool incidence = false;   ///< give the vertices and directions on each facet of a vector problem's image
    unsigned threads = 1;     ///< 0 uses all cores
    std::optional<double> time_limit = std::nullopt; ///< in seconds
    std::stop_token stop = {};
    /// Called about ten times a second, on the thread that called the solver.
    std::function<void(const Progress&)> progress = {};
    /// In place of `epsilon`: a share of each objective's extent. The result tells the c and epsilon that it came to.
    double relative_epsilon = 0;
    bool pre_images = true; ///< give a point u for each vertex of a vector problem's image
    bool conflict = false;  ///< give the rows and bounds that make a problem infeasible
    /// A file in which a solve saves its progress, and from which it resumes if it exists.
    std::string checkpoint = {};
    /// Seconds between two saves. By default a minute, or fifty times what a save takes.
    std::optional<double> checkpoint_every = std::nullopt;
    /// Other processes that share the work, from `mpi::World::ranks`.
    std::shared_ptr<detail::Cluster> ranks = {};
    /// Accept a decision that no better one passes by more than this share of an objective's extent, and a value that
    /// is as near to the true one.
    double minimality_gap = 0;
    /// Told the sizes before and after presolve, the structure found, each phase with its time and its LPs, and each
    /// rise of precision with its reason. It is called on the thread that called the solver.
    std::function<void(const LogEntry&)> log = {};
    bool presolve = true; ///< remove the rows and columns that no weight needs, before any LP is solved
    Decomposition decomposition = Decomposition::automatic;
    bool supported = false; ///< with integer variables: find only the convex hull, and not the whole front
};

} // namespace setopt
