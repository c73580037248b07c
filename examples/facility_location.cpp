// Facility location with two objectives. A dairy can open depots at three sites, and serve each of four towns from any
// that are open. Once the sites are fixed, what is left is a linear program, so the front consists of pieces.

#include <setopt/setopt.hpp>

#include <array>
#include <iostream>
#include <string>
#include <vector>

namespace {

constexpr int towns = 4;

struct Site {
    const char* name;
    double rent;
    std::array<double, towns> cost; ///< of serving all of a town's demand
    std::array<double, towns> delay;
};

// The figures are invented.
constexpr std::array<Site, 3> sites = {{{"north", 50, {10, 25, 30, 45}, {6, 3, 12, 9}},
                                        {"east", 40, {30, 15, 35, 30}, {2, 10, 7, 14}},
                                        {"south", 60, {20, 30, 10, 15}, {12, 6, 9, 4}}}};

} // namespace

int main() {
    setopt::Model model;
    std::vector<setopt::Variable<>> open;
    std::array<setopt::Expression<>, towns> served;
    setopt::Expression<> cost;
    setopt::Expression<> delay;
    for (const Site& site : sites) {
        open.push_back(model.decision(site.name, {0, 1}, setopt::Kind::integer));
        const auto shares = model.auxiliaries(site.name, towns, {0, 1});
        model.require(site.name, sum(shares) <= towns * open.back());
        cost += site.rent * open.back();
        for (int t = 0; t < towns; ++t) {
            served.at(t) += shares[t];
            cost += site.cost.at(t) * shares[t];
            delay += site.delay.at(t) * shares[t];
        }
    }
    for (int t = 0; t < towns; ++t) {
        model.require("town " + std::to_string(t), served.at(t) == 1);
    }
    model.minimize("cost", cost);
    model.minimize("delay", delay);

    const auto result = setopt::solve(model.vector_problem());
    if (!result.front) {
        return 1;
    }
    for (const setopt::Piece<>& piece : *result.front) {
        for (std::size_t s = 0; s < sites.size(); ++s) {
            std::cout << (model.value(open[s], piece.points.front()) == 1 ? std::string(sites.at(s).name) + " " : "");
        }
        for (std::size_t i = 0; i < piece.vertices.size(); ++i) {
            std::cout << (i > 0 ? " to (" : "reach (") << piece.vertices[i](0) << ", " << piece.vertices[i](1)
                      << (piece.dominated[i] ? "; open)" : ")");
        }
        std::cout << '\n';
    }
}
