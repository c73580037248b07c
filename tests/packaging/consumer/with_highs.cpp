#include <setopt/lp/highs.hpp>
#include <setopt/milp/highs.hpp>
#include <setopt/setopt.hpp>

#include <type_traits>

// The default has it too, although the package was built without.
static_assert(!std::is_same_v<setopt::milp::Auto<>, setopt::milp::BuiltIn<>>);

int main() {
    setopt::Model model;
    const auto x = model.auxiliary("x", {0, 3}, setopt::Kind::integer);
    model.objective("cost", x);
    model.objective("shortage", 3 - x);
    using OnHighs = setopt::Benson<setopt::lp::Highs, setopt::enumeration::Incremental<>, setopt::milp::Highs>;
    const auto problem = model.vector_problem();
    return OnHighs().solve(problem).front->size() == 4 && setopt::solve(problem).front->size() == 4 ? 0 : 1;
}
