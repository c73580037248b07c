// Times the questions that a person asks of one Explorer while choosing among the power plants' capacities.
//
// usage: benchmark_choose examples/problems/power-plants.slp

#include <setopt/io/read.hpp>
#include <setopt/setopt.hpp>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <vector>

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "usage: benchmark_choose examples/problems/power-plants.slp\n";
        return 2;
    }
    const std::vector<Eigen::MatrixXd> questions = {Eigen::MatrixXd{{1071, 0}}, Eigen::MatrixXd{{1045, 12}, {1075, 4}},
                                                    Eigen::MatrixXd{{1045, 12}, {1035, 15}, {1064, 7}},
                                                    Eigen::MatrixXd{{960, 40}, {1071, 0}}};
    constexpr int rounds = 21;
    setopt::Explorer<> explorer(std::get<setopt::SetProblem<>>(setopt::io::read_problem(argv[1]).problem));
    std::vector<std::vector<double>> milliseconds(questions.size());
    std::vector<bool> reached(questions.size());
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t i = 0; i < questions.size(); ++i) {
            const auto start = std::chrono::steady_clock::now();
            reached[i] = explorer.choose(questions[i]).status == setopt::Status::solved;
            const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
            milliseconds[i].push_back(taken.count());
        }
    }

    std::cout << "| Points | Reached | First (ms) | Median (ms) | Slowest (ms) |\n|---|---|---:|---:|---:|\n";
    for (std::size_t i = 0; i < questions.size(); ++i) {
        std::vector<double>& times = milliseconds[i];
        std::cout << "| " << questions[i].format({6, Eigen::DontAlignCols, ", ", " ", "(", ")"}) << " | "
                  << (reached[i] ? "yes" : "no") << " | " << times.front();
        std::sort(times.begin(), times.end());
        std::cout << " | " << times[rounds / 2] << " | " << times.back() << " |\n";
    }
}
