// Times single questions against the whole solve: `choose` between two neighbouring vertices, and `evaluate` of the
// mean of their minimizers. Each is asked of a new Explorer, and of a kept one with a minimality gap of 0.01.
//
// usage: benchmark_questions FILE ...      A vector problem's decisions are its columns named now_*.

#include <setopt/io/read.hpp>
#include <setopt/setopt.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <vector>

namespace {

template <class Work>
double seconds_of(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

setopt::SetProblem<> read_two_stage(const std::filesystem::path& path) {
    auto file = setopt::io::read_problem(path);
    if (const auto* problem = std::get_if<setopt::SetProblem<>>(&file.problem)) {
        return *problem;
    }
    const auto& relaxation = std::get<setopt::VectorProblem<>>(file.problem);
    return {relaxation, setopt::columns_named(relaxation.constraints, "now_*")};
}

void time_questions(const std::filesystem::path& path) {
    const setopt::SetProblem<> problem = read_two_stage(path);
    setopt::SetResult<> result;
    const double whole = seconds_of([&] { result = setopt::solve(problem); });
    const setopt::Matrix<>& vertices = result.image.vertices();
    const setopt::Explorer<> kept(problem, {.minimality_gap = 0.01});
    constexpr int places = 5;
    std::array<std::vector<double>, 4> shares;
    // The kept one has been asked before, at the first place.
    for (int place = 0; place <= places; ++place) {
        const setopt::Index first = (vertices.rows() - 1) * place / (places + 1);
        const setopt::Index second = std::min(first + 1, vertices.rows() - 1);
        const setopt::Matrix<> point = (vertices.row(first) + vertices.row(second)) / 2;
        const setopt::Vector<> x =
            (result.minimizers[result.reached_by[first]].x + result.minimizers[result.reached_by[second]].x) / 2;
        const std::array times{seconds_of([&] { return setopt::Explorer<>(problem).choose(point); }),
                               seconds_of([&] { return setopt::Explorer<>(problem).evaluate(x); }),
                               seconds_of([&] { return kept.choose(point); }),
                               seconds_of([&] { return kept.evaluate(x); })};
        for (std::size_t k = 0; place > 0 && k < times.size(); ++k) {
            shares.at(k).push_back(times.at(k) / whole);
        }
    }
    std::cout << std::setprecision(2) << "| " << path.stem().string() << " | " << whole;
    for (std::vector<double>& own : shares) {
        std::ranges::sort(own);
        std::cout << " | " << own[places / 2] << " (" << own.back() << ")";
    }
    std::cout << " |" << std::endl;
}

} // namespace

int main(int argc, char** argv) {
    std::cout << "Shares of the whole solve: the median of five places, and the largest.\n\n"
              << "| File | Solve | New, choose | New, evaluate | Kept, choose | Kept, evaluate |\n"
              << "|---|---:|---:|---:|---:|---:|\n";
    std::for_each(argv + 1, argv + argc, time_questions);
}
