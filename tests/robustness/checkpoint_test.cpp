#include "support/agreement.hpp"
#include "support/families.hpp"
#include "support/long_solves.hpp"
#include "support/wide_problems.hpp"

#include <setopt/vector/near_optimal.hpp>

#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

namespace checkpoint_tests {

using namespace setopt;
using namespace support;
using SlowLp = Slow<lp::Auto<double>>;

struct Scratch {
    Scratch() { std::filesystem::remove(path); }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        std::error_code ignored;
        for (const char* ending : {"", ".part", ".lock", ".link"}) {
            std::filesystem::remove_all(path + ending, ignored);
        }
    }

    [[nodiscard]] std::string read() const {
        std::ifstream file(path, std::ios::binary);
        return {std::istreambuf_iterator<char>(file), {}};
    }

    void write(const std::string& bytes) const { std::ofstream(path, std::ios::binary) << bytes; }

    /// Stops the solve again and again, until it ends. It has then solved few LPs twice, and its result is right.
    template <class Lp, template <class...> class Solver, class Enumeration, class Problem>
    void check_resumed(const Problem& problem, Options options, Dice& dice) {
        const auto whole = Solver<Lp, Enumeration>(Lp::stopping_at(-1, options)).solve(problem);
        options.checkpoint = path;
        std::int64_t lps = 0;
        int stops = 0;
        decltype(solve(problem)) result;
        for (result.status = Status::stopped; result.status == Status::stopped; ++stops) {
            const int call = 20 + stops + dice.between(0, static_cast<int>(whole.statistics.lps) / 3);
            result = Solver<Lp, Enumeration>(Lp::stopping_at(call, options)).solve(problem);
            lps += result.statistics.lps;
        }
        CAPTURE(stops, lps, whole.statistics.lps);
        CHECK(stops > 1);
        CHECK(lps < 3 * whole.statistics.lps / 2 + 20 * stops);
        CHECK(result.statistics.exact_solves == 0);
        CHECK((options.epsilon > 0 || agree(result.image, whole.image)));
        check_verified(problem, result);
        CHECK(Solver<Lp, Enumeration>(Lp::stopping_at(-1, options)).solve(problem).statistics.lps == 0);
    }

    /// Resumes from a copy of a file that a release has left in the middle of a solve.
    template <class Solve, class Problem>
    void check_stored(const std::string& name, const Problem& problem, Solve solve_with) {
        CAPTURE(name);
        const auto tests = std::filesystem::path(__FILE__).parent_path().parent_path();
        std::filesystem::copy_file(tests / "compatibility/checkpoints" / name, path,
                                   std::filesystem::copy_options::overwrite_existing);
        const auto whole = solve_with(problem, Options());
        const auto result = solve_with(problem, Options{.checkpoint = path});
        CHECK(result.statistics.lps > 0);
        CHECK(result.statistics.lps < whole.statistics.lps);
        CHECK(result.statistics.exact_solves == 0);
        CHECK(result.image.vertices().rows() == whole.image.vertices().rows());
        check_verified(problem, result);
    }

    std::string path = std::filesystem::temp_directory_path() / ("setopt-checkpoint-" + std::to_string(::getpid()));
};

TEST_CASE_METHOD(Scratch, "a stopped set problem resumes in either phase") {
    Dice dice(GENERATE(1U, 2U));
    const Options options{.method = GENERATE(Method::fast, Method::textbook), .threads = GENERATE(1U, 2U)};
    check_resumed<SlowLp, SetOpt, enumeration::Incremental<>>(packing_problem(3, 4, 10), options, dice);
}

TEST_CASE_METHOD(Scratch, "a stopped vector problem resumes, under any cone and with an epsilon") {
    Dice dice(3);
    VectorProblem<> problem = packing_problem(3, 8, 16).relaxation();
    problem.cone = GENERATE(Cone<>::orthant(3), Cone<>::zero(3));
    const Options options{.epsilon = GENERATE(0.0, 0.1), .threads = GENERATE(1U, 3U)};
    check_resumed<SlowLp, Benson, enumeration::Incremental<>>(problem, options, dice);
}

TEST_CASE_METHOD(Scratch, "a solve resumes in rationals, and on cddlib") {
    Dice dice(4);
    if (GENERATE(true, false)) {
        check_resumed<Slow<lp::Auto<Rational>>, SetOpt, enumeration::Incremental<Rational>>(
            packing_problem<Rational>(3, 4, 10), {}, dice);
    } else {
        check_resumed<SlowLp, Benson, enumeration::Cdd>(packing_problem(3, 6, 14).relaxation(), {}, dice);
    }
}

TEST_CASE_METHOD(Scratch, "a hull under way resumes on the other enumeration back end, and repeats no LP") {
    const VectorProblem<> problem = packing_problem(3, 6, 14).relaxation();
    const auto check = [&]<class First, class Second>(First /*first*/, Second /*second*/) {
        std::filesystem::remove(path);
        const auto whole = Benson<SlowLp, First>(SlowLp::stopping_at(-1, {})).solve(problem);
        const int late = static_cast<int>(9 * whole.statistics.lps / 10);
        const auto part = Benson<SlowLp, First>(SlowLp::stopping_at(late, {.checkpoint = path})).solve(problem);
        REQUIRE(part.status == Status::stopped);
        const auto rest = Benson<SlowLp, Second>(SlowLp::stopping_at(-1, {.checkpoint = path})).solve(problem);
        CHECK(rest.statistics.lps < whole.statistics.lps / 5);
        CHECK(agree(rest.image, whole.image));
        check_verified(problem, rest);
    };
    check(enumeration::Incremental<>(), enumeration::Cdd());
    check(enumeration::Cdd(), enumeration::Incremental<>());
}

TEST_CASE_METHOD(Scratch, "a wide problem resumes, in its moved coordinates and with exact signs") {
    int exact_hulls = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        std::filesystem::remove(path);
        const VectorProblem<> problem =
            WideProblem<double>(seed, static_cast<Strain>(seed % strain_count), 3).vector_problem();
        const auto whole = Benson<SlowLp>(SlowLp::stopping_at(-1, {})).solve(problem);
        const int late = static_cast<int>(3 * whole.statistics.lps / 4);
        const auto part = Benson<SlowLp>(SlowLp::stopping_at(late, {.checkpoint = path})).solve(problem);
        const auto rest = Benson<SlowLp>(SlowLp::stopping_at(-1, {.checkpoint = path})).solve(problem);
        CHECK(rest.status == Status::solved);
        CHECK(rest.statistics.lps < whole.statistics.lps);
        CHECK(rest.statistics.exact_solves <= whole.statistics.exact_solves);
        check_verified(problem, rest);
        exact_hulls += part.statistics.exact_hulls > 0 && rest.statistics.exact_hulls == 0 ? 1 : 0;
    }
    CHECK(exact_hulls > 0);
}

/// Asks for a stop once its solves together have taken some work, and may copy the checkpoint then, as a kill would
/// leave it.
struct ShortOfTime : lp::Auto<double> {
    ShortOfTime(const lp::Program<double>& program, const lp::Settings& settings)
        : Auto(program, settings), heartbeat(settings.heartbeat) {}

    lp::Status solve() {
        const std::int64_t start = heartbeat->work();
        const detail::Listener listener(*heartbeat, [&] {
            if (spent + heartbeat->work() - start > allowed && source.request_stop()) {
                at_stop();
            }
        });
        const lp::Status status = Auto::solve();
        longest = std::max(longest, heartbeat->work() - start);
        spent += heartbeat->work() - start;
        return status;
    }

    Heartbeat* heartbeat;
    static inline std::int64_t allowed = 0;
    static inline std::int64_t spent = 0;
    static inline std::int64_t longest = 0;
    static inline std::stop_source source;
    static inline std::function<void()> at_stop;
};

TEST_CASE_METHOD(Scratch, "runs that are each shorter than one LP get on, whether they are stopped or killed") {
    const bool is_killed = GENERATE(false, true);
    VectorProblem<> problem = packing_problem(2, 150, 300).relaxation();
    const auto run = [&](std::int64_t allowed, Options options) {
        ShortOfTime::allowed = allowed;
        ShortOfTime::spent = 0;
        ShortOfTime::source = {};
        options.stop = ShortOfTime::source.get_token();
        options.relative_epsilon = 0.05;
        options.decomposition = Decomposition::never;
        return Benson<ShortOfTime>(options).solve(problem);
    };
    ShortOfTime::longest = 0;
    const VectorResult<> whole = run(std::numeric_limits<std::int64_t>::max(), {});
    const std::int64_t allowed = ShortOfTime::longest / 2;
    const std::int64_t least_runs = ShortOfTime::spent / allowed;
    std::string left;
    ShortOfTime::at_stop = [&] { left = read(); };
    const Options options{.checkpoint = path, .checkpoint_every = is_killed ? 0 : 1000};
    VectorResult<> result = run(allowed, options);
    CHECK(result.status == Status::stopped);
    for (int runs = 1; result.status == Status::stopped && runs < 4 * least_runs; ++runs) {
        if (is_killed) {
            write(left);
        }
        result = run(allowed, options);
    }
    REQUIRE(result.status == Status::solved);
    CHECK(result.epsilon == Approx(whole.epsilon));
    check_verified(problem, result);
}

TEST_CASE("a table is read by the names of its fields") {
    int first = 1;
    int second = 2;
    const std::string bytes = detail::Fields::write_table(1, [&](detail::Fields& field, std::size_t /*k*/) {
        field("first", first);
        field("second", second);
    });
    int known = 0;
    int missing = 7;
    detail::Fields::read_table(bytes, [&](detail::Fields& field, std::size_t /*k*/) {
        field("third", missing);
        field("second", known);
    });
    CHECK(known == 2);
    CHECK(missing == 7);
}

TEST_CASE_METHOD(Scratch, "the dual algorithm goes on from the points of the primal one") {
    const VectorProblem<> problem = packing_problem(3, 8, 16).relaxation();
    const Options options{.algorithm = Algorithm::primal, .checkpoint = path};
    REQUIRE(Benson<SlowLp>(SlowLp::stopping_at(100, options)).solve(problem).status == Status::stopped);
    const VectorResult<> result = solve(problem, options);
    CHECK(result.statistics.lps < solve(problem).statistics.lps);
    check_verified(problem, result);
}

TEST_CASE_METHOD(Scratch, "a smaller epsilon refines a rough solution, and keeps its work") {
    const SetProblem<> problem = packing_problem(3, 6, 14);
    const SetResult<> whole = solve(problem);
    const SetResult<> rough = solve(problem, {.epsilon = 0.5, .checkpoint = path});
    const SetResult<> refined = solve(problem, {.threads = 2, .checkpoint = path});
    REQUIRE(rough.image.vertices().rows() < whole.image.vertices().rows());
    CHECK(agree(refined.image, whole.image));
    CHECK(refined.statistics.lps < whole.statistics.lps - rough.statistics.lps / 2);
    check_verified(problem, refined);
}

TEST_CASE_METHOD(Scratch, "a smaller minimality gap refines the decisions and their values") {
    const SetProblem<> problem = two_stage_problem(2, 4, 6);
    double last = 1;
    for (const double gap : {0.3, 0.01, 0.0}) {
        const SetResult<> result = solve(problem, {.checkpoint = path, .minimality_gap = gap});
        CHECK(result.minimality_gap.value_or(0) <= gap);
        CHECK(result.minimality_gap.value_or(0) < last);
        last = result.minimality_gap.value_or(0);
        check_verified(problem, result);
    }
    const SetResult<> again = solve(problem, {.checkpoint = path, .minimality_gap = 0.3});
    CHECK(again.statistics.lps == 0);
    CHECK(again.minimality_gap == 0);
}

TEST_CASE_METHOD(Scratch, "a later run gets the pre-images that an earlier one did not ask for") {
    const VectorProblem<> problem = packing_problem(2, 6, 14).relaxation();
    REQUIRE(solve(problem, {.pre_images = false, .checkpoint = path}).points.empty());
    const VectorResult<> result = solve(problem, {.checkpoint = path});
    CHECK(result.statistics.lps == 0);
    CHECK(std::ssize(result.points) == result.image.vertices().rows());
    check_verified(problem, result);
}

TEST_CASE_METHOD(Scratch, "a projection has a checkpoint, but the solves that prepare a problem leave it alone") {
    const Options options{.checkpoint = path};
    const VectorProblem<> near = near_optimal(packing_problem(2, 6, 14).relaxation(), Sense::min, 0.1, options);
    CHECK(natural_cone(near, options).has_interior());
    CHECK_FALSE(std::filesystem::exists(path));
    const Polyhedron<> first = project(near.constraints, near.P, options);
    CHECK(equal(Benson<SlowLp>(SlowLp::stopping_at(1, options)).project(near.constraints, near.P).vertices(),
                first.vertices()));
    CHECK(SlowLp::calls_left == 1);
}

TEST_CASE_METHOD(Scratch, "saving after every step changes nothing, with threads too", "[threads]") {
    const SetProblem<> problem = packing_problem(3, 3, 8);
    const Options options = SlowLp::stopping_at(-1, {.threads = 2, .checkpoint = path, .checkpoint_every = 0});
    CHECK(decisions_of(SetOpt<SlowLp>(options).solve(problem)) ==
          decisions_of(SetOpt<SlowLp>({.threads = 2}).solve(problem)));
}

TEST_CASE_METHOD(Scratch, "the stored checkpoints of each format resume") {
    const std::string format = GENERATE("1-", "2-");
    const auto by_default = [](const auto& problem, const Options& options) { return solve(problem, options); };
    const auto by_textbook = [](const auto& problem, Options options) {
        options.method = Method::textbook;
        return solve(problem, options);
    };
    const auto check_set_problems = [&]<class Scalar>(const std::string& prefix, Scalar /*kind*/) {
        for (const char* step : {"table", "hull", "faces"}) {
            check_stored(prefix + step, packing_problem<Scalar>(3, 4, 8), by_default);
        }
        check_stored(prefix + "minimizers", packing_problem<Scalar>(3, 4, 8), by_textbook);
        check_stored(prefix + "values", packing_problem<Scalar>(2, 4, 10), by_default);
        check_stored(prefix + "decisions", two_stage_problem<Scalar>(2, 3, 2), by_default);
    };
    check_set_problems(format, 0.0);
    check_set_problems(format + "exact-", Rational());
    check_stored(format + "walk", packing_problem(2, 6, 14).relaxation(), by_default);
    check_stored(format + "points", packing_problem(3, 6, 14).relaxation(), by_default);
    check_stored(format + "cdd-hull", packing_problem(3, 4, 8).relaxation(),
                 [](const auto& problem, const Options& options) {
                     return Benson<lp::Auto<double>, enumeration::Cdd>(options).solve(problem);
                 });
}

TEST_CASE_METHOD(Scratch, "a checkpoint that is cut short or altered is refused, and left as it is") {
    const SetProblem<> problem = first_example<double>();
    const Options options{.checkpoint = path};
    REQUIRE(solve(problem, options).status == Status::solved);
    const std::string good = read();
    for (std::size_t place = 0; place < good.size(); place += 1 + place / 8) {
        std::string altered = good;
        altered[place] = static_cast<char>(altered[place] ^ 1);
        for (const std::string& bad : {good.substr(0, place), altered}) {
            write(bad);
            CHECK_THROWS_WITH(solve(problem, options), mentions("damaged"));
            CHECK(read() == bad);
        }
    }
}

TEST_CASE_METHOD(Scratch, "a checkpoint serves only its own problem, scalar and format") {
    const Options options{.checkpoint = path};
    const SetProblem<> problem = first_example<double>();
    REQUIRE(solve(problem, options).status == Status::solved);
    const std::string good = read();
    VectorProblem<> changed = problem.relaxation();
    changed.constraints.rows.front().lower = std::nextafter(*changed.constraints.rows.front().lower, -HUGE_VAL);
    CHECK_THROWS_WITH(solve(SetProblem<>(changed, problem.decisions()), options), mentions("another problem"));
    CHECK_THROWS_WITH(solve(problem.relaxation(), options), mentions("another problem"));
    CHECK_THROWS_WITH(solve(first_example<Rational>(), options), mentions("is of a solve in doubles"));
    CHECK(read() == good);

    std::string newer = "setopt checkpoint\n" + detail::encoded(3);
    const std::uint64_t sum = detail::checksum(newer);
    for (unsigned k = 0; k < 8; ++k) {
        newer.push_back(static_cast<char>(sum >> (8 * k)));
    }
    write(newer);
    CHECK_THROWS_WITH(solve(problem, options), mentions("has format 3"));
    CHECK(detail::checksum("123456789") == 0x995DC9BBDF1939FAU); // the published check of CRC-64/XZ
}

TEST_CASE_METHOD(Scratch, "a save that fails leaves the last checkpoint, and the solve goes on") {
    const SetProblem<> problem = packing_problem(3, 4, 10);
    CHECK_THROWS_WITH(solve(problem, {.checkpoint = path + "/no/folder"}), mentions("cannot write the checkpoint"));
    REQUIRE(SetOpt<SlowLp>(SlowLp::stopping_at(30, {.checkpoint = path})).solve(problem).status == Status::stopped);
    const std::string good = read();
    std::filesystem::create_directories(path + ".part/in the way");
    const SetResult<> result = solve(problem, {.checkpoint = path});
    CHECK(result.status == Status::solved);
    CHECK_THAT(result.checkpoint_failure, mentions("cannot write the checkpoint"));
    CHECK(read() == good);
}

TEST_CASE_METHOD(Scratch, "a checkpoint is saved behind its symbolic link, and keeps its mode") {
    namespace fs = std::filesystem;
    const SetProblem<> problem = packing_problem(3, 4, 10);
    const Options options{.checkpoint = path + ".link"};
    fs::create_symlink(fs::path(path).filename(), options.checkpoint); // to no file yet
    REQUIRE(SetOpt<SlowLp>(SlowLp::stopping_at(30, options)).solve(problem).status == Status::stopped);
    const auto mode = static_cast<fs::perms>(GENERATE(0600, 0666));
    fs::permissions(path, mode);
    REQUIRE(solve(problem, options).checkpoint_failure.empty());
    CHECK(fs::is_symlink(options.checkpoint));
    CHECK(fs::status(path).permissions() == mode);
    CHECK(solve(problem, {.checkpoint = path}).statistics.lps == 0);
}

TEST_CASE_METHOD(Scratch, "what is no plain file is refused as a checkpoint") {
    const SetProblem<> problem = first_example<double>();
    REQUIRE(::mkfifo(path.c_str(), 0600) == 0);
    CHECK_THROWS_WITH(solve(problem, {.checkpoint = path}), mentions("a pipe"));
    std::filesystem::create_symlink(path + ".link", path + ".link");
    CHECK_THROWS_WITH(solve(problem, {.checkpoint = path + ".link"}), mentions("symbolic links"));
}

TEST_CASE_METHOD(Scratch, "a checkpoint serves one solve at a time, and its lock leaves no trace") {
    const SetProblem<> problem = first_example<double>();
    int refusals = 0;
    const auto intrude = [&](const LogEntry& /*entry*/) {
        if (std::filesystem::exists(path)) {
            CHECK_THROWS_WITH(solve(problem, {.checkpoint = path}), mentions("is in use by another run"));
            ++refusals;
        }
    };
    const SetResult<> kept = solve(problem, {.checkpoint = path, .log = intrude});
    CHECK(refusals > 1);
    CHECK(kept.checkpoint_failure.empty());
    CHECK_FALSE(std::filesystem::exists(path + ".lock"));

    std::ofstream(path + ".lock") << "the user's own";
    CHECK(solve(problem, {.checkpoint = path}).statistics.lps == 0);
    CHECK(std::filesystem::exists(path + ".lock"));
}

TEST_CASE_METHOD(Scratch, "a checkpoint stays in its place when the host changes its folder") {
    namespace fs = std::filesystem;
    const SetProblem<> problem = first_example<double>();
    const fs::path before = fs::current_path();
    fs::create_directories(path + "/other");
    fs::current_path(path);
    const auto wander = [&](const LogEntry& /*entry*/) {
        fs::current_path(fs::exists(path + "/saved") ? path + "/other" : path);
    };
    CHECK_NOTHROW(solve(problem, {.checkpoint = "saved", .log = wander}));
    CHECK(fs::equivalent(".", path + "/other"));
    fs::current_path(before);
    CHECK(fs::is_empty(path + "/other"));
    CHECK(solve(problem, {.checkpoint = path + "/saved"}).statistics.lps == 0);
}

TEST_CASE_METHOD(Scratch, "a decomposed solve keeps its cuts, so runs of a few queries each get to the end") {
    const SetProblem<> problem = expansion_problem(1, 64);
    Options options{.relative_epsilon = 0.02, .minimality_gap = 0.05, .decomposition = Decomposition::always};
    const std::int64_t whole = solve(problem, options).statistics.lps;
    options.checkpoint = path;
    SetResult<> result;
    int runs = 0;
    for (result.status = Status::stopped; result.status == Status::stopped && runs < 30; ++runs) {
        result = SetOpt<SlowLp>(SlowLp::stopping_at(static_cast<int>(whole / 3), options)).solve(problem);
        check_verified(problem, result);
    }
    CHECK(runs > 2);
    CHECK(result.status == Status::solved);
    CHECK(solve(problem, options).statistics.lps == 0);

    // Its points are no vertices, so an exact solve must not take them for such.
    const SetResult<> exact = solve(problem, {.values = false, .checkpoint = path});
    CHECK(agree(exact.image, solve(problem.relaxation()).image));
}

} // namespace checkpoint_tests
