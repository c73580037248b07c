// How large should four power plants be built? Their capacities are decided now. How power then flows to two districts
// can change from day to day, and trades cost against instability: the use of lines and plants near their limits.
// The figures are from A. Löhne, "A decision-making method in polyhedral convex set optimization", arXiv:2409.17998.
//
// usage: power_plants [PICTURE.svg]

#include <setopt/io/plot.hpp>
#include <setopt/setopt.hpp>

#include <array>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <string>

namespace {

struct Line {
    double capacity;
    double unit_cost;
};

struct Plant {
    std::string name;
    double unit_cost;
    std::array<Line, 2> lines; ///< to each district
};

setopt::Model<> power_grid() {
    const std::array plants = {Plant{"plant 1", 10, {{{24, 1}, {12, 1}}}}, Plant{"plant 2", 11, {{{13, 2}, {18, 3}}}},
                               Plant{"plant 3", 8, {{{15, 2}, {26, 2}}}}, Plant{"plant 4", 9, {{{17, 3}, {23, 2}}}}};
    const auto non_negative = setopt::Bounds<>::at_least(0);
    setopt::Model model;
    setopt::Expression<> cost;
    setopt::Expression<> instability;

    // The net flow on a line. Either way, what exceeds 80 % of its capacity makes the grid unstable.
    const auto net_flow = [&](const std::string& name, const Line& line) {
        const auto flow = model.auxiliaries(name, 2, {0, line.capacity});
        const auto strain = model.auxiliaries("strain on " + name, 2, non_negative);
        model.require(name + ", forth", flow[0] <= 0.8 * line.capacity + strain[0]);
        model.require(name + ", back", flow[1] <= 0.8 * line.capacity + strain[1]);
        cost += line.unit_cost * sum(flow);
        instability += sum(strain);
        return flow[0] - flow[1];
    };

    const auto transfer = net_flow("line between the districts", {8, 6});
    std::array supply = {-transfer, transfer};
    for (const auto& [name, unit_cost, lines] : plants) {
        const auto capacity = model.decision(name, non_negative);
        const auto strain = model.auxiliary("strain on " + name, non_negative);
        const auto to_first = net_flow("line from " + name + " to district 1", lines[0]);
        const auto to_second = net_flow("line from " + name + " to district 2", lines[1]);
        const auto output = to_first + to_second;
        model.require(name + " takes no power", output >= 0);
        model.require("capacity of " + name, output <= capacity);
        model.require("reserve of " + name, output <= 0.9 * capacity + strain);
        supply[0] += to_first;
        supply[1] += to_second;
        cost += unit_cost * capacity;
        instability += 3 * strain;
    }
    model.require("demand of district 1", supply[0] == 50);
    model.require("demand of district 2", supply[1] == 40);
    model.objective("cost", cost);
    model.objective("instability", instability);
    return model;
}

} // namespace

int main(int argc, char** argv) {
    const setopt::SetProblem problem = power_grid().set_problem();
    const auto result = setopt::solve(problem);
    std::cout << std::fixed << std::setprecision(2) << "The best trade-offs of cost and instability have "
              << result.image.vertices().rows() << " corners:\n"
              << result.image.vertices() << "\n\nThese capacities reach them, and none can be improved on:\n";
    for (const auto& minimizer : result.minimizers) {
        std::cout << "  " << minimizer.x.transpose() << '\n';
    }

    // Only one can be built. Name the outcomes that must stay possible, and get a minimizer that keeps them all.
    setopt::Explorer<> explorer(problem);
    const auto choice = explorer.choose(Eigen::MatrixXd{{1045, 12}, {1075, 4}});
    std::cout << "\nTo keep both (1045, 12) and (1075, 4) within reach, build\n  "
              << choice.minimizers.at(0).x.transpose() << '\n';
    if (explorer.choose(Eigen::MatrixXd{{960, 40}, {1071, 0}}).status == setopt::Status::infeasible) {
        std::cout << "No capacities reach both (960, 40) and (1071, 0).\n";
    }

    if (argc > 1) {
        std::ofstream file(argv[1]);
        setopt::io::write_svg(file, result, setopt::io::plot_labels(problem));
        if (!file.flush()) {
            std::cerr << "cannot write " << argv[1] << '\n';
            return 1;
        }
        std::cout << "\nThe picture is in " << argv[1] << '\n';
    }
}
