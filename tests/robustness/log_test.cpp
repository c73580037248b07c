#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/long_solves.hpp"
#include "support/wide_problems.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace log_tests {

using namespace setopt;
using namespace support;

struct Log {
    Options recording(Options options = {}) {
        options.log = [this](const LogEntry& entry) {
            entries.push_back(entry);
            is_on_caller = is_on_caller && std::this_thread::get_id() == caller;
        };
        return options;
    }

    [[nodiscard]] std::vector<std::string> messages(Topic topic) const {
        std::vector<std::string> found;
        for (const LogEntry& entry : entries) {
            if (entry.topic == topic) {
                found.push_back(entry.message);
            }
        }
        return found;
    }

    [[nodiscard]] std::int64_t count_rises(const std::string& text) const {
        return std::ranges::count_if(messages(Topic::precision),
                                     [&](const std::string& line) { return line.find(text) != std::string::npos; });
    }

    /// Of all phases, whose lines end in ", 12 LPs".
    [[nodiscard]] std::int64_t lps() const {
        std::int64_t sum = 0;
        for (const std::string& line : messages(Topic::phase)) {
            sum += std::stoll(line.substr(line.rfind(", ") + 2));
        }
        return sum;
    }

    std::vector<LogEntry> entries;
    std::thread::id caller = std::this_thread::get_id();
    bool is_on_caller = true;
};

TEST_CASE_METHOD(Log, "the log gives the sizes before and after presolve") {
    Model model;
    const auto x = model.decision("x", {0, 4});
    const auto y = model.auxiliary("y", {0, 4});
    const auto fixed = model.auxiliary("fixed", {1, 1});
    model.require("sum", x + y + fixed >= 3);
    model.require("single", 2 * y <= 6);
    model.objective("first", x);
    model.objective("second", y);
    REQUIRE(solve(model.set_problem(), recording()).status == Status::solved);
    CHECK(messages(Topic::presolve) == std::vector<std::string>{"before presolve: 2 rows, 3 columns, 4 entries",
                                                                "after presolve: 1 row, 2 columns, 2 entries"});
    CHECK(messages(Topic::precision).empty());
}

TEST_CASE_METHOD(Log, "the log gives the blocks, and each phase in order with all its LPs", "[threads]") {
    using Lp = Slow<lp::Auto<double>>;
    const Options options = Lp::stopping_at(-1, recording({.threads = GENERATE(1U, 2U)}));
    const SetResult<> result = SetOpt<Lp>(options).solve(two_stage_problem(1, 6, 12));
    std::vector<std::string> phases = messages(Topic::phase);
    for (std::string& phase : phases) {
        phase.erase(phase.find(':'));
    }
    CHECK(phases ==
          std::vector<std::string>{"presolve", "payoff table", "image", "optimal faces", "minimizers", "values"});
    CHECK(lps() == result.statistics.lps);
    CHECK_THAT(messages(Topic::structure).back(), mentions("6 decisions") && mentions(" blocks of at most "));
    CHECK(std::ranges::is_sorted(entries, {}, &LogEntry::seconds));
    CHECK(is_on_caller);
}

TEST_CASE_METHOD(Log, "a stopped solve logs the phase that it was in") {
    using Lp = Slow<lp::Auto<double>>;
    const auto result = Benson<Lp>(Lp::stopping_at(20, recording())).solve(packing_problem(3, 8, 16).relaxation());
    REQUIRE(result.status == Status::stopped);
    CHECK(messages(Topic::phase).back().starts_with("image: "));
    CHECK(lps() == result.statistics.lps);
}

TEST_CASE("each rise of precision that the statistics count is logged with a reason") {
    Statistics all;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        CAPTURE(seed);
        Log log;
        WideProblem<double> wide(seed, static_cast<Strain>(seed % strain_count));
        if (seed % 3 == 0) {
            wide.flatten_cone();
        }
        const Statistics counted = solve(wide.set_problem(), log.recording()).statistics;
        CHECK(log.count_rises("a hull gets exact signs") == counted.exact_hulls);
        CHECK(log.count_rises("a decision goes to rationals") == counted.exact_decisions);
        CHECK(log.count_rises("the whole problem goes to rationals") == counted.exact_solves);
        CHECK((log.count_rises(" refined") > 0) == (counted.refined_lps > 0));
        CHECK((log.count_rises(" in rationals") > 0) == (counted.exact_lps > 0));
        CHECK(log.count_rises(", since ") == std::ssize(log.messages(Topic::precision)));
        all.refined_lps += counted.refined_lps;
        all.exact_hulls += counted.exact_hulls;
        all.exact_solves += counted.exact_solves;
    }
    CHECK(all.refined_lps > 0);
    CHECK(all.exact_hulls > 0);
    CHECK(all.exact_solves > 0);
}

TEST_CASE("an exception from the log passes through") {
    const Topic topic = GENERATE(Topic::presolve, Topic::structure, Topic::phase);
    const auto refuse = [&](const LogEntry& entry) {
        if (entry.topic == topic) {
            throw std::range_error("enough");
        }
    };
    CHECK_THROWS_AS(solve(packing_problem(2, 4, 10), {.log = refuse}), std::range_error);
}

} // namespace log_tests
