// The first example of Löhne and Schrage, "An algorithm to solve polyhedral convex set optimization problems":
// decisions that reach the vertices of the image need not be minimizers.

#include <setopt/setopt.hpp>

#include <iostream>

int main() {
    // The graph of F is A x + B y >= b; each line is a row of [A B b].
    const Eigen::MatrixXd rows{{1, 0, 0, 0, -1},   {0, 1, 0, 0, 0},   {-1, 0, 0, 0, -1}, {0, -1, 0, 0, -1},
                               {0, 0, -1, -1, -3}, {0, 0, 2, 1, 2},   {0, 0, 1, 2, 2},   {0, 0, 1, 1, 2},
                               {0, 1, 1, 0, 0},    {0, -1, 0, 1, -1}, {-2, 2, 1, 0, 0},  {-1, 1, 1, 0, 0},
                               {2, -2, 0, 1, -2},  {1, -1, 0, 1, -1}};
    const setopt::SetProblem problem(rows.leftCols(2), rows.middleCols(2, 2), rows.col(4));

    const auto result = setopt::solve(problem);
    std::cout << "The image has " << result.image.vertices().rows() << " vertices:\n"
              << result.image.vertices() << '\n';
    for (const auto& [x, value] : result.minimizers) {
        std::cout << "Minimizer " << x.transpose() << ", whose value has the vertices\n" << value.vertices() << '\n';
    }

    const Eigen::VectorXd x{{-1, 0}};
    if (const auto better = setopt::Explorer<>(problem).evaluate(x).better) {
        std::cout << x.transpose() << " reaches two vertices of the image, but " << better->x.transpose()
                  << " is better\n";
    }
}
