#pragma once

// Phase 2 and the checkpoint. A solution that was saved for the same image is taken up where it stood. One for a
// rougher image gives its faces and minimizers to the vertices that the two share.

#include <setopt/core/detail/near_index.hpp>
#include <setopt/set/detail/solution.hpp>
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
        if (!journal.restore("solution", image, extents)) {
            return;
        }
        if (image == image_) {
            journal.restore("solution", image, extents, solution, heirlooms_);
        } else if ((extents.array() <= (1 + tolerance::accuracy) * extents_.array()).all()) {
            // What was accurate against smaller extents still is.
            Solution<Scalar> rough;
            journal.restore("solution", image, extents, rough);
            inherit(rough);
        }
    }

    void track(const std::function<void()>& work) const {
        solution_.journal.track("solution", work, image_, extents_, solution_, heirlooms_);
    }

    /// After the unique decisions are taken, which must come first.
    void add_inherited_minimizers() {
        for (auto& [minimizer, targets] : std::exchange(heirlooms_, {})) {
            std::optional<std::size_t> added;
            for (const std::size_t k : targets) {
                Target<Scalar>& target = solution_.targets[k];
                if (target.owner) {
                    Decision<Scalar>& same = solution_.minimizers[*target.owner];
                    same = same.value ? same : minimizer;
                } else if (added) {
                    target.owner = added;
                } else {
                    solution_.add(minimizer, target);
                    added = target.owner;
                }
            }
        }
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
        for (Decision<Scalar>& minimizer : rough.minimizers) {
            heirlooms_.emplace_back(std::move(minimizer), std::vector<std::size_t>());
        }
        for (std::size_t k = 0; k < solution_.targets.size(); ++k) {
            Target<Scalar>& target = solution_.targets[k];
            if (const std::optional<std::size_t> place = places.find(target.reached.y)) {
                Target<Scalar> same = *earlier[*place];
                heirlooms_[*same.owner].second.push_back(k);
                same.owner.reset();
                same.vertex = target.vertex;
                target = std::move(same);
            }
        }
    }

    Solution<Scalar>& solution_;
    std::uint64_t image_ = 0; ///< its checksum
    Vector<double> extents_;
    /// Minimizers of a rougher image, each with the targets that it reaches.
    std::vector<std::pair<Decision<Scalar>, std::vector<std::size_t>>> heirlooms_;
};

} // namespace setopt::detail
