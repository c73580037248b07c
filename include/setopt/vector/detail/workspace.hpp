#pragma once

#include <setopt/vector/detail/context.hpp>
#include <setopt/vector/detail/form/image_scale.hpp>

#include <algorithm>

namespace setopt::detail {

/// What each step is given: the form, the image's scale, the solve's context, and the worker's number.
template <Number Scalar>
struct Workspace {
    const StandardForm<Scalar>& form;
    const ImageScale<Scalar>& scale;
    Context<Scalar>& context;
    int worker = 0;

    /// The same worker, on another problem.
    [[nodiscard]] Workspace on(const StandardForm<Scalar>& other, const ImageScale<Scalar>& other_scale) const {
        return {other, other_scale, context, worker};
    }

    [[nodiscard]] Heartbeat& heartbeat() const { return context.pool.heartbeat(worker); }

    /// The error that an LP's answer may have, in each objective.
    [[nodiscard]] double allowed_error() const {
        return form.conditioning.widened(tolerance::lp_share * scale.least_unit());
    }
};

} // namespace setopt::detail
