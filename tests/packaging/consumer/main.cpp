#include <setopt/setopt.hpp>

int main() {
    // F(x) is the point (x, -x), for x from 0 to 1.
    const Eigen::MatrixXd A{{1}, {-1}, {-1}, {1}};
    const Eigen::MatrixXd B{{0, 0}, {0, 0}, {1, 0}, {0, 1}};
    const Eigen::VectorXd b{{0, -1, 0, 0}};
    return setopt::solve(setopt::SetProblem(A, B, b)).minimizers.size() == 2 ? 0 : 1;
}
