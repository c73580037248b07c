#pragma once

// Unbounded problems, after Löhne (arXiv:2310.06602). G is F with every finite bound set to 0, and each value
// F(x) + C has the recession cone G(0) + C.

#include <setopt/set/phase_two.hpp>
#include <setopt/vector/vector_solver.hpp>

#include <optional>

namespace setopt::detail {

template <Number Scalar>
class Recession {
public:
    Recession(const StandardForm<Scalar>& problem, Context<Scalar>& context)
        : form(recession_form(problem)), context_(context) {
        Oracle<Scalar> oracle(form, context);
        oracle.fix(zeros<Scalar>(std::ssize(form.decisions)));
        common_cone_ = whole_image(oracle);
    }

    /// A direction d with G(d) + C strictly larger than G(0) + C, and a point that shows it. Moving along d enlarges
    /// any value, so that minimizers exist exactly if there is none.
    [[nodiscard]] std::optional<Witness<Scalar>> endless_growth() const {
        ProgramBuilder<Scalar> builder(form);
        builder.add_reach(builder.add_copy(), zeros<Scalar>(form.objective_count()));
        const Oracle<Scalar> oracle(form, context_);
        const LpPointer<Scalar> lp = oracle.make_lp(builder.build_with_objectives());
        for (const Facet<Scalar>& facet : common_cone_.facets) {
            lp->set_weights(normalized(facet.w));
            const lp::Status status = oracle.decide(*lp);
            if (status == lp::Status::unbounded) {
                return UserUnits<Scalar>(form).direction(head_of(lp->ray(), form.column_count()), true);
            }
            if (status == lp::Status::infeasible) {
                throw NumericalError("a cone appears to be empty");
            }
        }
        return std::nullopt;
    }

    /// A start for each direction of the image, and each sense of a line, that the values do not hold anyway.
    [[nodiscard]] List<Target<Scalar>> targets(const Image<Scalar>& image) const {
        Oracle<Scalar> oracle(form, context_);
        List<Target<Scalar>> found;
        for (const Vector<Scalar>& direction : recession_generators(image)) {
            if (!holds_direction(common_cone_, direction)) {
                found.push_back({form.decision(pre_image(oracle, direction)),
                                 {},
                                 {},
                                 {normalized(direction), Fibre<Scalar>::whole(form)},
                                 std::nullopt});
            }
        }
        return found;
    }

    StandardForm<Scalar> form;

private:
    Context<Scalar>& context_;
    Image<Scalar> common_cone_;
};

} // namespace setopt::detail
