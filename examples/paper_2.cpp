// The second example of Löhne and Schrage, after Frank Heyde, in exact arithmetic: a solution need not be a
// pre-solution.

#include <setopt/setopt.hpp>

#include <iostream>
#include <vector>

int main() {
    using setopt::Rational;
    setopt::Model<Rational> model;
    const auto x1 = model.decision("x1", setopt::Bounds<Rational>::at_least(0));
    const auto x2 = model.decision("x2");
    const auto z1 = model.auxiliary("z1");
    const auto z2 = model.auxiliary("z2");
    model.require("domain, upper edge", x1 + x2 <= 1);
    model.require("domain, lower edge", x1 - x2 <= 1);
    model.require("first outcome", z1 >= -x1 + x2);
    model.require("second outcome", z2 >= -x1 - x2);
    model.require("both outcomes", z1 + z2 >= x1);
    model.objective("z1", z1);
    model.objective("z2", z2);
    const setopt::SetProblem problem = model.set_problem();

    std::vector<setopt::Vector<Rational>> decisions;
    for (const auto& minimizer : setopt::solve(problem).minimizers) {
        std::cout << "Minimizer " << model.value(x1, minimizer.x) << ", " << model.value(x2, minimizer.x) << '\n';
        decisions.push_back(minimizer.x);
    }

    const setopt::Vector<Rational> middle{{Rational(1, 2), Rational(0)}};
    decisions.push_back(middle);
    std::cout << std::boolalpha << "With 1/2, 0 added: solution " << setopt::is_solution(problem, decisions)
              << ", pre-solution " << setopt::is_pre_solution(problem, decisions) << '\n';
}
