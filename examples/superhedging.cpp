// Superhedging under transaction costs. Which portfolios of cash and stock let the seller of a call option deliver,
// whatever the stock does? They form an upper image. Its ordering cone is the solvency cone: the portfolios that can be
// traded into one without debts. If today's trades are free that cone is a halfplane, and so holds a line.

#include <setopt/setopt.hpp>

#include <algorithm>
#include <array>
#include <iomanip>
#include <iostream>
#include <string>

namespace {

using Portfolio = std::array<setopt::Expression<>, 2>; // cash and shares

constexpr int periods = 3;
constexpr double first_price = 100;
constexpr double rise = 1.25; ///< or the price falls by this factor
constexpr double strike = 90;
constexpr double later_fee = 0.02;

/// Trades at the node that `path` leads to, and then delivers or goes on to both successors.
void hedge(setopt::Model<>& model, Portfolio held, double price, const std::string& path) {
    if (!path.empty()) {
        const auto bought = model.auxiliary("bought at " + path, setopt::Bounds<>::at_least(0));
        const auto sold = model.auxiliary("sold at " + path, setopt::Bounds<>::at_least(0));
        held[0] += price * ((1 - later_fee) * sold - (1 + later_fee) * bought);
        held[1] += bought - sold;
    }
    if (path.size() < periods) {
        hedge(model, held, price * rise, path + "u");
        hedge(model, held, price / rise, path + "d");
        return;
    }
    const double exercised = price > strike ? 1 : 0;
    model.require("cash at " + path, held[0] + exercised * strike >= 0);
    model.require("shares at " + path, held[1] >= exercised);
}

void superhedge(double first_fee) {
    setopt::Model model;
    const Portfolio start = {model.auxiliary("cash"), model.auxiliary("shares")};
    model.objective("cash", start[0]);
    model.objective("shares", start[1]);
    hedge(model, start, first_price, "");
    // A portfolio is solvent if it is worth something at both the bid and the ask.
    const Eigen::Matrix2d prices{{1, 1}, {first_price * (1 - first_fee), first_price * (1 + first_fee)}};
    model.set_cone(setopt::Cone<>::from_inequalities(prices));

    const setopt::Polyhedron<> portfolios = setopt::solve(model.vector_problem()).image;
    double premium = 0; // the least cash that does without shares
    for (const auto& facet : portfolios.facets().rowwise()) {
        premium = std::max(premium, facet(2) / facet(0));
    }
    std::cout << "With a fee of " << 100 * first_fee << " % today the option costs " << premium << "; the set has "
              << portfolios.lines().rows() << " lines, and the corners\n"
              << portfolios.vertices() << '\n';
}

} // namespace

int main() {
    std::cout << std::fixed << std::setprecision(2);
    superhedge(later_fee);
    superhedge(0);
}
