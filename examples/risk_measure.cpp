// A set-valued risk measure. A firm owes euros and dollars next year, in amounts that depend on the scenario. The risk
// of a hedge is the set of deposits (euros, dollars) that bring the average value at risk in each currency down to 0.
// It is a set and no number because exchanging next year costs a fee, and the market is only so deep.

#include <setopt/setopt.hpp>

#include <array>
#include <iomanip>
#include <iostream>
#include <string>

namespace {

struct Scenario {
    double rate;                 ///< euros for a dollar
    double share;                ///< the price in dollars of a share that costs 1 today
    std::array<double, 2> debts; ///< in euros and in dollars
};

// Invented figures, all equally likely.
constexpr std::array<Scenario, 8> scenarios = {{{0.78, 1.30, {52, 66}},
                                                {0.83, 0.85, {60, 38}},
                                                {0.87, 1.15, {41, 58}},
                                                {0.89, 0.70, {55, 30}},
                                                {0.91, 1.05, {47, 49}},
                                                {0.94, 1.25, {36, 71}},
                                                {0.98, 0.90, {44, 52}},
                                                {1.04, 0.95, {39, 60}}}};
constexpr double forward_rate = 0.90;
constexpr double fee = 0.02;
constexpr double depth = 15; ///< the most dollars that can be bought or sold next year
constexpr double tail = 0.25;

} // namespace

int main() {
    setopt::Model model;
    const auto forward = model.decision("dollars bought forward", {0, 40});
    const auto shares = model.decision("shares", {0, 60});

    // Average value at risk, as Rockafellar and Uryasev write it: a threshold plus the tail's mean excess over it.
    const std::array<std::string, 2> currencies = {"euros", "dollars"};
    const auto threshold = model.auxiliaries("threshold", 2);
    std::array<setopt::Expression<>, 2> risk = {threshold[0], threshold[1]};
    for (std::size_t s = 0; s < scenarios.size(); ++s) {
        const auto& [rate, share, debts] = scenarios[s];
        const std::string in_scenario = " in scenario " + std::to_string(s);
        const auto bought = model.auxiliary("dollars bought" + in_scenario, {0, depth});
        const auto sold = model.auxiliary("dollars sold" + in_scenario, {0, depth});
        const std::array loss = {debts[0] + (1 + fee) * (forward_rate * forward + rate * bought) -
                                     (1 - fee) * rate * sold,
                                 debts[1] + ((1 + fee) - (1 - fee) * share) * shares - forward - bought + sold};
        for (std::size_t c = 0; c < 2; ++c) {
            const std::string name = "excess of " + currencies[c] + in_scenario;
            const auto excess = model.auxiliary(name, setopt::Bounds<>::at_least(0));
            model.require(name, excess >= loss[c] - threshold[c]);
            risk[c] += excess / (tail * scenarios.size());
        }
    }
    model.objective(currencies[0], risk[0]);
    model.objective(currencies[1], risk[1]);

    const auto result = setopt::solve(model.set_problem());
    std::cout << std::fixed << std::setprecision(2) << result.minimizers.size() << " hedges form a solution.\n";
    for (const auto& [x, deposits] : result.minimizers) {
        std::cout << "Buy " << model.value(forward, x) << " dollars forward and " << model.value(shares, x)
                  << " shares: the least deposits run from (" << deposits.vertices().topRows(1) << ") to ("
                  << deposits.vertices().bottomRows(1) << ")\n";
    }
}
