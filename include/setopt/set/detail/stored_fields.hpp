#pragma once

// The names under which phase 2 is stored, in the section "decisions" of a checkpoint. They are a released format,
// which docs/long-runs.md explains: a field may be added, but none may change its name or its meaning.

#include <setopt/set/detail/solution.hpp>
#include <setopt/vector/detail/stored_fields.hpp>

#include <cstdint>

namespace setopt::detail {

/// The image that a solution was found for.
struct ImageIdentity {
    std::uint64_t checksum = 0; ///< of its section
    Vector<double> extents;
};

inline void describe(Fields& field, ImageIdentity& image) {
    field("image", image.checksum);
    field("extents", image.extents);
}

template <Number Scalar>
void describe(Fields& field, Tangent<Scalar>& tangent) {
    field("slope", tangent.slope);
    field("height", tangent.height);
}

template <Number Scalar>
void describe(Fields& field, Target<Scalar>& target) {
    field("x", target.x);
    field("y", target.reached.y);
    field("movable", target.reached.face.movable);
    field("face", target.reached.face.held);
    field("basis", target.reached.face.basis);
    field("weight", target.weight);
    field("first weight", target.first_weight);
    field("vertex", target.vertex);
    field("owner", target.owner);
    field("tangents", target.tangents);
    field("moved", target.moved);
    field("missed", target.missed);
    field("examined", target.is_examined);
}

template <Number Scalar>
void describe(Fields& field, Decision<Scalar>& decision) {
    field("x", decision.x);
    field("value", decision.value);
    field("depth", decision.depth);
    field("gap", decision.gap);
    field("needed", decision.is_needed);
}

template <Number Scalar>
void describe(Fields& field, Solution<Scalar>& solution) {
    field("targets", solution.targets);
    field("decisions", solution.minimizers);
    field("may have spares", solution.may_have_spares);
}

} // namespace setopt::detail
