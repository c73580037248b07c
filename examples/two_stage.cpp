// A two-stage stochastic linear program with two objectives. A bakery orders flour and hires ovens before it knows the
// demand, and then chooses in each scenario how much to bake, and how much to buy in at a loss. The first stage is the
// decision. Its value holds the expected cost and unmet demand of every plan for the second stage.

#include <setopt/setopt.hpp>

#include <array>
#include <iostream>
#include <string>

namespace {

struct Prospect {
    double probability;
    double demand;
    double outside_price;
};

constexpr std::array<Prospect, 3> prospects = {{{0.3, 40, 5}, {0.5, 70, 6}, {0.2, 100, 9}}}; // invented figures

} // namespace

int main() {
    const auto not_negative = setopt::Bounds<>::at_least(0);
    setopt::Model model;
    const auto flour = model.decision("flour", {0, 120});
    const auto ovens = model.decision("ovens", {0, 120});
    setopt::Expression<> cost = flour + 0.5 * ovens;
    setopt::Expression<> unmet;
    for (std::size_t s = 0; s < prospects.size(); ++s) {
        const auto& [probability, demand, outside_price] = prospects[s];
        const std::string suffix = "[" + std::to_string(s) + "]";
        const auto by_day = model.auxiliary("baked by day" + suffix, not_negative);
        const auto by_night = model.auxiliary("baked by night" + suffix, not_negative);
        const auto bought = model.auxiliary("bought in" + suffix, {0, 20});
        model.require("flour" + suffix, by_day + by_night <= flour);
        model.require("day shift" + suffix, by_day <= ovens);
        model.require("night shift" + suffix, by_night <= 0.5 * ovens);
        model.require("demand" + suffix, by_day + by_night + bought <= demand);
        cost += probability * (by_day + 2 * by_night + outside_price * bought);
        unmet += probability * (demand - by_day - by_night - bought);
    }
    model.minimize("expected cost", cost);
    model.minimize("expected unmet demand", unmet);

    const auto result = setopt::solve(model.set_problem());
    std::cout << result.minimizers.size() << " first stages form a solution.\n";
    for (const auto& [x, plans] : result.minimizers) {
        std::cout << "Flour " << model.value(flour, x) << " and ovens " << model.value(ovens, x)
                  << " leave the second stage the choice from (" << plans.vertices().topRows(1) << ") to ("
                  << plans.vertices().bottomRows(1) << ")\n";
    }
}
