#pragma once

// Phase 2 and the checkpoint. A solution that was saved for the same image is taken up where it stood. One for a
// rougher image gives its faces and minimizers to the vertices that the two share.

#include <setopt/core/detail/near_index.hpp>
#include <setopt/set/detail/older_solution.hpp>
#include <setopt/vector/detail/phase_one.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class SavedSolution {
public:
    /// Once the solution holds the pre-solution of the relaxation's image.
    SavedSolution(Solution<Scalar>& solution, const PhaseOne<Scalar>& relaxation)
        : solution_(solution), extents_(relaxation.form.extents) {
        const Journal& journal = solution.journal = relaxation.journal;
        if (!journal.is_open()) {
            return;
        }
        image_ = checksum(*journal.find("image"));
        std::uint64_t image = 0;
        Vector<double> extents;
        Solution<Scalar> saved;
        if (OlderSolution<Scalar> older{saved}; !journal.restore("decisions", image, extents, saved) &&
                                                !journal.restore("solution", image, extents, older)) {
            return;
        }
        if (image == image_) {
            solution.targets = std::move(saved.targets);
            solution.minimizers = std::move(saved.minimizers);
            solution.may_have_spares = saved.may_have_spares;
        } else if ((extents.array() <= (1 + tolerance::accuracy) * extents_.array()).all()) {
            // What was accurate against smaller extents still is.
            inherit(saved);
        }
    }

    void track(const std::function<void()>& work) const {
        solution_.journal.track("decisions", work, image_, extents_, solution_);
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
    std::uint64_t image_ = 0; ///< its checksum
    Vector<double> extents_;
};

} // namespace setopt::detail
