#pragma once

// Reads the section "solution" of a checkpoint, in which earlier releases kept phase 2. Its minimizers, their values
// and the targets that they own carry over. Only the faces of the other targets are found again.

#include <setopt/set/detail/solution.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
struct OlderSolution {
    Solution<Scalar>& solution;

    void transfer(Archive& archive) {
        using Valued = std::pair<Vector<Scalar>, std::optional<Image<Scalar>>>;
        auto targets = archive.read<std::vector<OlderTarget>>();
        auto minimizers = archive.read<std::vector<Valued>>();
        const auto needed = archive.read<std::size_t>();
        auto early_values = archive.read<std::vector<Valued>>();
        archive.read<std::uint8_t>(); // the step that it had come to
        auto inherited = archive.read<std::vector<std::pair<Valued, std::vector<std::size_t>>>>();

        for (std::size_t k = 0; k < minimizers.size(); ++k) {
            auto& [x, value] = k < early_values.size() && early_values[k].second ? early_values[k] : minimizers[k];
            solution.minimizers.push_back({.x = std::move(x), .value = std::move(value), .is_needed = k < needed});
        }
        for (auto& [target] : targets) {
            if (!target.owner && target.is_examined && target.reached.face.movable.empty()) {
                solution.add({target.x}, target);
            }
            target.is_examined = false;
            solution.targets.push_back(std::move(target));
        }
        for (auto& [minimizer, owned] : inherited) {
            for (const std::size_t k : owned) {
                solution.targets.at(k).owner = solution.minimizers.size();
            }
            solution.minimizers.push_back({std::move(minimizer.first), std::move(minimizer.second)});
        }
        solution.may_have_spares = true;
    }

private:
    struct OlderTarget {
        Target<Scalar> target;

        void transfer(Archive& archive) {
            std::vector<Indexed<Scalar>> held_rows;
            std::vector<Indexed<Scalar>> held_columns;
            archive(target.x, target.reached.y, held_rows, held_columns, target.reached.face.movable,
                    target.reached.face.basis, target.weight, target.first_weight, target.vertex, target.owner,
                    target.tangents, target.moved, target.missed, target.is_examined);
        }
    };
};

} // namespace setopt::detail
