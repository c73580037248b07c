#pragma once

#include <setopt/enumeration/detail/shrinking_cone.hpp>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A `ShrinkingCone` on a back end that only enumerates from scratch. Cuts are collected, and applied a round at once.
template <Number Scalar>
class RecomputedCone final : public ShrinkingCone<Scalar> {
public:
    using Enumerate = enumeration::Generators<Scalar> (*)(const Matrix<Scalar>&, const enumeration::Settings&);

    RecomputedCone(Index dimension, const enumeration::Settings& settings, Enumerate enumerate)
        : ShrinkingCone<Scalar>(dimension, settings), enumerate_(enumerate) {}

    bool cut(Vector<Scalar> h, RayId suspect) override {
        make_primitive(entries(h));
        if (this->is_alive(suspect) && side_of(h, this->ray(suspect.slot)) >= 0) {
            return false;
        }
        // Rays that this round removes need no LP of their own.
        erase_where(this->newborn(),
                    [&](RayId id) { return !this->is_alive(id) || side_of(h, this->ray(id.slot)) < 0; });
        cuts_.push_back(std::move(h));
        ++this->cut_count_;
        return true;
    }

    void catch_up() override {
        if (applied_ == std::ssize(cuts_)) {
            return;
        }
        Matrix<Scalar> H(std::ssize(cuts_), this->dimension());
        for (Index i = 0; i < H.rows(); ++i) {
            H.row(i) = cuts_[i].transpose();
        }
        adopt(enumerate_(H, this->settings_));
        applied_ = H.rows();
        this->beat(static_cast<std::size_t>(H.size()) * this->ray_count());
    }

    [[nodiscard]] ConeLists<Scalar> lists(const std::vector<RayId>& open) const override {
        ConeLists<Scalar> all = ShrinkingCone<Scalar>::lists(open);
        all.cut_count = static_cast<int>(applied_);
        return all;
    }

    void restore(ConeLists<Scalar>& all, const Vectors<Scalar>& cuts) override {
        ShrinkingCone<Scalar>::restore(all, cuts);
        cuts_ = cuts;
        for (Vector<Scalar>& h : cuts_) {
            make_primitive(entries(h));
        }
        applied_ = std::ssize(cuts_);
    }

private:
    [[nodiscard]] int side_of(const Vector<Scalar>& h, std::span<const Scalar> ray) const {
        return this->side(primitive_dot(entries(h), ray));
    }

    [[nodiscard]] std::vector<int> incidence_of(std::span<const Scalar> ray) const {
        std::vector<int> incidence;
        for (int cut = 0; cut < std::ssize(cuts_); ++cut) {
            const int side = side_of(cuts_[cut], ray);
            if (side < 0) {
                throw NumericalError("the enumeration back end returned a ray that is outside the cone");
            }
            if (side == 0) {
                incidence.push_back(cut);
            }
        }
        return incidence;
    }

    /// A ray that survives keeps its name. It is known by the earlier cuts that it lies on.
    void adopt(const enumeration::Generators<Scalar>& found) {
        std::map<std::vector<int>, int> former;
        for (const RayId id : this->rays()) {
            former.emplace(this->incidence(id.slot), id.slot);
        }
        const bool same_lines = found.lines.rows() == std::ssize(this->lines_);
        for (Index i = 0; i < found.rays.rows(); ++i) {
            Vector<Scalar> ray = found.rays.row(i).transpose();
            make_primitive(entries(ray));
            std::vector<int> incidence = incidence_of(entries(ray));
            const auto known =
                former.find({incidence.begin(), std::lower_bound(incidence.begin(), incidence.end(), applied_)});
            int slot = 0;
            if (same_lines && known != former.end()) {
                slot = known->second;
                former.erase(known);
            } else {
                slot = this->add_ray();
                std::copy_n(ray.data(), ray.size(), this->coordinates(slot).begin());
            }
            this->incidence_[slot] = std::move(incidence);
        }
        for (const auto& [incidence, slot] : former) {
            this->remove_ray(slot);
        }
        this->lines_.clear();
        for (Index i = 0; i < found.lines.rows(); ++i) {
            make_primitive(entries(this->lines_.emplace_back(found.lines.row(i).transpose())));
        }
    }

    Enumerate enumerate_;
    std::vector<Vector<Scalar>> cuts_;
    Index applied_ = 0;
};

} // namespace setopt::detail
