#pragma once

// Phase 2 and the checkpoint. A solution that was saved for the same image is taken up where it stood. One for a
// rougher image gives its faces and minimizers to the vertices that the two share.

#include <setopt/core/detail/near_index.hpp>
#include <setopt/set/detail/stored_fields.hpp>
#include <setopt/vector/detail/phase_one.hpp>

#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class SavedSolution {
public:
    /// Restores what fits into `solution`, which must already hold the pre-solution of the relaxation's image.
    SavedSolution(Solution<Scalar>& solution, const PhaseOne<Scalar>& relaxation)
        : solution_(solution), image_{0, relaxation.scale.extents} {
        const Journal& journal = solution.journal = relaxation.journal;
        if (!journal.is_open()) {
            return;
        }
        image_.checksum = checksum(*journal.find("image"));
        ImageIdentity earlier;
        Solution<Scalar> saved;
        if (!journal.restore("decisions", earlier, saved)) {
            return;
        }
        if (earlier.checksum == image_.checksum) {
            solution.targets = std::move(saved.targets);
            solution.minimizers = std::move(saved.minimizers);
            solution.may_have_spares = saved.may_have_spares;
        } else if ((earlier.extents.array() <= (1 + tolerance::accuracy) * image_.extents.array()).all()) {
            // What was accurate against smaller extents still is.
            inherit(saved);
        }
    }

    void track(const std::function<void()>& work) const {
        solution_.journal.track("decisions", work, image_, solution_);
    }

private:
    void inherit(Solution<Scalar>& rough) {
        NearIndex<Scalar> places(0);
        std::vector<Target<Scalar>*> earlier;
        for (Target<Scalar>& target : rough.targets) {
            if (target.owner && places.insert(target.reached.y).second) {
                earlier.push_back(&target);
            }
        }
        solution_.minimizers = std::move(rough.minimizers);
        solution_.may_have_spares = true;
        for (Target<Scalar>& target : solution_.targets) {
            if (const std::optional<std::size_t> place = places.find(target.reached.y)) {
                const std::size_t vertex = target.vertex;
                target = *earlier[*place];
                target.vertex = vertex;
            }
        }
    }

    Solution<Scalar>& solution_;
    ImageIdentity image_;
};

} // namespace setopt::detail
