#pragma once

// Seeded set problems of any size, in which many decisions reach the same vertex.

#include "support/paper_examples.hpp"
#include "support/random_problems.hpp"

#include <setopt/model/model.hpp>

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace support {

/// The paper's form with F = F + C: boxed decisions, and rows with B >= 0.
inline setopt::SetProblem<> monotone_problem(std::uint64_t seed, Index n, Index m) {
    Dice dice(seed);
    setopt::Matrix<> rows = setopt::Matrix<>::Zero(2 * n + 2 + m, n + 3);
    for (Index i = 0; i < 2 * n + 2; ++i) {
        rows(i, i < 2 * n ? i / 2 : i - n) = i < 2 * n && i % 2 == 1 ? -1 : 1;
        rows(i, n + 2) = i < 2 * n ? -1 : -12;
    }
    for (Index i = 2 * n + 2; i < rows.rows(); ++i) {
        for (Index j = 0; j < n + 2; ++j) {
            rows(i, j) = j >= n ? dice.between(1, 9) : (dice.one_in(2) ? dice.between(-3, 3) : 0);
        }
        rows(i, n + 2) = -std::round(6 * std::hypot(rows(i, n), rows(i, n + 1)));
    }
    return paper_form(rows);
}

/// Plants are built, and then each town is served by three of them. Loading a plant or a link to the brim is a strain.
/// The few different prices make for ties.
inline setopt::SetProblem<> supply_problem(std::uint64_t seed, int plants, int towns, int objectives = 2) {
    Dice dice(seed);
    setopt::Model model;
    const auto positive = setopt::Bounds<>::at_least(0);
    const auto built = model.decisions("built", plants, positive);
    std::vector<setopt::Expression<>> load(built.size());
    setopt::Expression<> cost;
    setopt::Expression<> strain;
    setopt::Expression<> smoke;
    for (int town = 0; town < towns; ++town) {
        setopt::Expression<> supply;
        for (int link = 0; link < 3; ++link) {
            const std::string name = std::to_string(town) + '/' + std::to_string(link);
            const double capacity = dice.between(5, 9);
            const auto flow = model.auxiliary("flow " + name, {0, capacity});
            const auto excess = model.auxiliary("excess " + name, positive);
            model.require("link " + name, flow - excess <= 0.5 * capacity);
            load[static_cast<std::size_t>(dice.between(0, plants - 1))] += flow;
            supply += flow;
            cost += dice.between(1, 6) * flow;
            strain += excess;
            smoke += (1 + (town + link) % 3) * flow;
        }
        model.require("town " + std::to_string(town), supply == dice.between(8, 14));
    }
    for (std::size_t plant = 0; plant < built.size(); ++plant) {
        const std::string name = std::to_string(plant);
        const auto excess = model.auxiliary("overload " + name, positive);
        model.require("capacity " + name, load[plant] <= built[plant]);
        model.require("reserve " + name, load[plant] - excess <= 0.75 * built[plant]);
        cost += dice.between(2, 3) * built[plant];
        strain += 3 * excess;
    }
    model.objective("cost", cost);
    model.objective("strain", strain);
    if (objectives > 2) {
        model.objective("smoke", smoke);
    }
    return model.set_problem();
}

/// Depots are stocked first, and then each scenario's demands are met from them, or in a hurry from outside. Stock is
/// free up to a total, so that many decisions reach the same vertex and the search has work to do.
template <class Scalar = double>
setopt::SetProblem<Scalar> two_stage_problem(std::uint64_t seed, int depots, int scenarios, int objectives = 2) {
    Dice dice(seed);
    setopt::Model<Scalar> model;
    using Expression = setopt::Expression<Scalar>;
    const auto number = [&](int least, int most) { return Scalar(dice.between(least, most)); };
    const auto positive = setopt::Bounds<Scalar>::at_least(0);
    const auto stock = model.decisions("stock", depots, positive);
    std::vector<Expression> totals(static_cast<std::size_t>(objectives));
    Expression all_stock;
    for (const auto& own : stock) {
        all_stock += own;
        totals[0] += number(0, 1) * own;
    }
    model.require("room", all_stock <= Scalar(5 * depots));
    for (int scenario = 0; scenario < scenarios; ++scenario) {
        std::vector<Expression> taken(stock.size());
        for (int town = 0; town < 2; ++town) {
            const std::string name = std::to_string(scenario) + '/' + std::to_string(town);
            Expression supply = model.auxiliary("hurry " + name, positive);
            for (Expression& total : totals) {
                total += number(9, 12) * supply;
            }
            for (std::size_t depot = 0; depot < stock.size(); ++depot) {
                const auto flow = model.auxiliary("flow " + name + '/' + std::to_string(depot), positive);
                taken[depot] += flow;
                supply += flow;
                for (Expression& total : totals) {
                    total += number(1, 8) * flow;
                }
            }
            model.require("town " + name, supply == number(2, 6));
        }
        for (std::size_t depot = 0; depot < stock.size(); ++depot) {
            model.require("depot " + std::to_string(scenario) + '/' + std::to_string(depot),
                          taken[depot] <= stock[depot]);
        }
    }
    for (std::size_t i = 0; i < totals.size(); ++i) {
        model.objective("y" + std::to_string(i), totals[i]);
    }
    return model.set_problem();
}

/// Plants and a store are built first, and then meet each hour's demand. The store ties all hours into one block, and
/// too little capacity is infeasible. Plant 0 must always run. With a `cap`, one long row limits the mean smoke.
inline setopt::SetProblem<> expansion_problem(std::uint64_t seed, int hours, std::optional<double> cap = std::nullopt) {
    Dice dice(seed);
    setopt::Model<> model;
    const auto positive = setopt::Bounds<>::at_least(0);
    const auto built = model.decisions("built", 5, positive);
    const auto stored = model.auxiliaries("stored", hours, positive);
    setopt::Expression<> cost = 2 * built[4];
    setopt::Expression<> smoke;
    for (int plant = 0; plant < 4; ++plant) {
        cost += dice.between(4 + 3 * plant, 6 + 3 * plant) * built[plant];
    }
    for (int hour = 0; hour < hours; ++hour) {
        const std::string name = std::to_string(hour);
        setopt::Expression<> supply = 0.875 * stored[(hour + hours - 1) % hours] - stored[hour];
        for (int plant = 0; plant < 4; ++plant) {
            const std::string own = name + '/' + std::to_string(plant);
            const auto made = model.auxiliary("made " + own, setopt::Bounds<>::at_least(plant == 0 ? 0.5 : 0));
            model.require("capacity " + own, made <= (plant < 2 ? 1 : dice.between(1, 8) / 8.0) * built[plant]);
            supply += made;
            cost += (plant < 2 ? 2.0 + plant : 0) / hours * made;
            smoke += (plant < 2 ? 8.0 - 5 * plant : 0) / hours * made;
        }
        model.require("store " + name, stored[hour] <= built[4]);
        model.require("demand " + name, supply == dice.between(4, 12));
    }
    if (cap) {
        model.require("cap", smoke <= *cap);
    }
    model.objective("cost", cost);
    model.objective("smoke", smoke);
    return model.set_problem();
}

} // namespace support
