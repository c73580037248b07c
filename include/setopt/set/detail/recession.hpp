#pragma once

// Unbounded problems, after Löhne (arXiv:2310.06602). G is F with every finite bound set to 0, and each value F(x) + C
// has the recession cone G(0) + C. If 0 is no minimizer of G, nothing is minimal. Otherwise a solution also has
// minimizers d of G:
//
//     image = conv of the F(x) + C   +   cone of the G(d) + C.

#include <setopt/set/detail/shared_search.hpp>
#include <setopt/vector/detail/vector_solver.hpp>

#include <memory>
#include <optional>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class Recession {
    const StandardForm<Scalar> form_; ///< of G
    const ImageScale<Scalar> scale_;
    Image<Scalar> common_cone_; ///< G(0) + C

public:
    explicit Recession(const Workspace<Scalar>& problem)
        : form_(recession_form(problem.form)), scale_(problem.scale.of_cone(form_.objective_count())),
          space(problem.on(form_, scale_)) {
        const std::unique_ptr<Oracle<Scalar>> oracle = make_oracle(space);
        oracle->fix(Vector<Scalar>::Zero(std::ssize(form_.decisions)));
        common_cone_ = compute_image(*oracle);
    }

    Recession(const Recession&) = delete;
    Recession& operator=(const Recession&) = delete;
    ~Recession() = default;

    const Workspace<Scalar> space;
    std::optional<Witness<Scalar>> witness;
    std::vector<Decision<Scalar>> directions;

    /// A direction d with G(d) + C strictly larger than G(0) + C, and a point that shows it. Moving along d enlarges
    /// any value, so that minimizers exist exactly if there is none.
    [[nodiscard]] std::optional<Witness<Scalar>> endless_growth() const {
        ProgramBuilder<Scalar> builder(form_);
        builder.add_reach(builder.add_copy(), Vector<Scalar>::Zero(form_.objective_count()));
        ScalarLp<Scalar> lp(builder.build_with_objectives(), space);
        const bool grows = any_halfspace(common_cone_, [&](const Facet<Scalar>& facet) {
            lp.set_weights(normalized(facet.w));
            const lp::Status status = lp.solve_and_confirm();
            if (status == lp::Status::infeasible) {
                throw NumericalError("a cone appears to be empty");
            }
            return status == lp::Status::unbounded;
        });
        return grows ? std::optional(UserUnits<Scalar>(space).direction(lp.ray().head(form_.column_count()), true))
                     : std::nullopt;
    }

    /// A start for each direction of the image, and each sense of a line, that the values do not hold anyway.
    [[nodiscard]] std::vector<Target<Scalar>> targets(const Image<Scalar>& image) const {
        const std::unique_ptr<Oracle<Scalar>> oracle = make_oracle(space);
        std::vector<Target<Scalar>> found;
        for (const Vector<Scalar>& direction : recession_generators(image)) {
            if (!holds_direction(common_cone_, direction)) {
                found.push_back({form_.decision(pre_image(*oracle, direction)),
                                 {normalized(direction), OptimalFace<Scalar>::whole(form_)}});
            }
        }
        return found;
    }

    /// Phase 2 for G. The witness is that of `endless_growth`, and if there is one, there are no directions.
    void solve(const Image<Scalar>& image) {
        witness = endless_growth();
        if (witness) {
            return;
        }
        Solution<Scalar> solution;
        solution.start_from(targets(image));
        space.context.monitor.enter(Phase::minimizers, solution.targets.size());
        settle_targets(solution, *make_oracle(space));
        const std::vector<Vectors<Scalar>> owned = solution.owned_points();
        for (std::size_t k = 0; k < owned.size(); ++k) {
            if (!owned[k].empty()) {
                directions.push_back(std::move(solution.minimizers[k]));
            }
        }
    }
};

} // namespace setopt::detail
