#pragma once

// The bookkeeping of Benson's loop: which ray comes next, and how threads share the cone.

#include <setopt/core/detail/deterministic_lock.hpp>
#include <setopt/vector/detail/benson/approximation.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A ray that a worker has taken.
template <Number Scalar>
struct TakenRay {
    RayId id;
    Vector<Scalar> ray;
    std::int64_t work = 0; ///< of its LPs
};

/// The rays that are neither accepted nor cut off. One worker at a time may use it.
template <Number Scalar>
class Agenda {
public:
    Agenda(Approximation<Scalar>& approximation, const WeightedSums<Scalar>& sums)
        : approximation_(approximation), sums_(sums), context_(sums.space.context) {}

    /// Stays set if a turn ends in an exception, after which the cone takes no cut.
    bool is_torn = false;

    [[nodiscard]] ShrinkingCone<Scalar>& cone() const { return approximation_.cone(); }
    [[nodiscard]] bool has_rays_under_way() const { return !approximation_.under_way.empty(); }
    [[nodiscard]] bool is_saved() const { return approximation_.options().journal.is_open(); }
    [[nodiscard]] Checkpoint::Edit edit() const { return approximation_.options().journal.edit(); }
    [[nodiscard]] std::int64_t typical_work() const { return lp_work_ / std::max<std::int64_t>(answered_, 1); }

    [[nodiscard]] bool is_worth_sharing() const {
        return approximation_.options().uses_pool && context_.pool.is_available(approximation_.crew()) &&
               lp_work_ > long_run && typical_work() > long_lp && !cone().newborn().empty() &&
               !approximation_.needs_pause() && !sums_.has_all_workers();
    }

    /// Replaces a worker's last ray by its next, if there is one.
    bool take(TakenRay<Scalar>& taken) {
        while (true) {
            if (cone().newborn().empty() && !has_rays_under_way()) {
                approximation_.catch_up();
            }
            std::vector<RayId>& open = cone().newborn();
            if (open.empty() || approximation_.needs_pause()) {
                return false;
            }
            const auto chosen = nearest(open, taken.ray);
            const RayId id = *chosen;
            open.erase(chosen);
            if (is_open(id)) {
                taken.id = id;
                approximation_.copy_ray(cone().ray(id.slot), taken.ray);
                approximation_.under_way.push_back(id);
                return true;
            }
        }
    }

    void record_answer(const TakenRay<Scalar>& taken, Separation<Scalar> separation) {
        assert(has_rays_under_way());
        ++answered_;
        lp_work_ += taken.work;
        approximation_.absorb(taken.id, std::move(separation));
        erase_where(approximation_.under_way, [&](RayId id) { return id.birth == taken.id.birth; });
        if (approximation_.options().uses_pool && context_.monitor.is_progress_due()) {
            const std::optional<Scalar> gap = approximation_.gap();
            context_.monitor.publish([&](Progress& progress) {
                approximation_.count(progress);
                progress.gap = gap ? std::optional(approximate(*gap)) : std::nullopt;
            });
        }
    }

private:
    // In the heartbeat's units: below these, turns and a second LP cost more than they save.
    static constexpr std::int64_t long_lp = 8'000;
    static constexpr std::int64_t long_run = 2'000'000;

    [[nodiscard]] bool is_open(RayId id) const { return cone().is_alive(id) && !approximation_.is_known_good(id); }

    /// Similar questions have similar bases. The newest ray is near the last; the longer LPs take, the further back it
    /// pays to look for a nearer one.
    std::vector<RayId>::iterator nearest(std::vector<RayId>& open, const Vector<Scalar>& last) const {
        auto best = open.end() - 1;
        if constexpr (!is_exact<Scalar>) {
            if (last.size() == 0 || !is_open(*best)) {
                return best;
            }
            const std::int64_t affordable = typical_work() / (100 * std::max<Index>(last.size(), 1));
            double least = HUGE_VAL;
            for (auto id = open.end() - std::min<Index>(affordable, std::ssize(open)); id != open.end(); ++id) {
                double distance = 0;
                for (Index i = 0; i + 1 < last.size(); ++i) {
                    distance += std::abs(cone().ray(id->slot)[i] - last(i));
                }
                if (distance < least && cone().is_alive(*id)) {
                    least = distance;
                    best = id;
                }
            }
        }
        return best;
    }

    Approximation<Scalar>& approximation_;
    const WeightedSums<Scalar>& sums_;
    Context<Scalar>& context_;
    std::int64_t answered_ = 0;
    std::int64_t lp_work_ = 0;
};

/// One worker's view of the agenda. LPs run side by side; the cone is touched in turns.
template <Number Scalar>
class OpenRays {
public:
    /// `turns` is null for a worker that is alone.
    OpenRays(Agenda<Scalar>& agenda, const Workspace<Scalar>& space, DeterministicLock* turns)
        : agenda_(agenda), space_(space), turns_(turns) {}

    /// Null if none is left for this worker.
    const Vector<Scalar>* next() {
        const bool has_ray = turns_ == nullptr ? take_alone() : take_in_turn();
        if (space_.worker == 0 && agenda_.is_saved()) {
            space_.context.run->checkpoint.save_if_due(); // a heartbeat inside a cut cannot save
        }
        started_at_ = space_.heartbeat().work();
        return has_ray ? &taken_.ray : nullptr;
    }

    /// Of the last ray. It takes effect before the next one is chosen.
    void cut_off_or_accept(Separation<Scalar> separation) {
        taken_.work = space_.heartbeat().work() - started_at_;
        answer_ = std::move(separation);
    }

private:
    void hand_in() {
        agenda_.cone().set_heartbeat(&space_.heartbeat());
        if (answer_) {
            agenda_.record_answer(taken_, std::move(*answer_));
            answer_.reset();
        }
    }

    bool take_alone() {
        const Checkpoint::Edit edit = agenda_.edit();
        hand_in();
        return !agenda_.is_worth_sharing() && agenda_.take(taken_);
    }

    /// Without a ray it waits as long as the others may still make new ones.
    bool take_in_turn() {
        while (true) {
            std::unique_lock turn = turns_->pass(space_.worker);
            if (std::exchange(agenda_.is_torn, true)) {
                return false;
            }
            const bool has_news = answer_.has_value();
            bool has_ray = false;
            {
                const Checkpoint::Edit edit = agenda_.edit();
                hand_in();
                has_ray = agenda_.take(taken_);
                agenda_.is_torn = false;
            }
            if (has_news) {
                turns_->announce();
            }
            if (has_ray || !agenda_.has_rays_under_way()) {
                return has_ray;
            }
            turns_->wait(std::move(turn), space_.worker, agenda_.typical_work() / 8 + 1);
        }
    }

    Agenda<Scalar>& agenda_;
    const Workspace<Scalar>& space_;
    DeterministicLock* turns_;
    TakenRay<Scalar> taken_;
    std::optional<Separation<Scalar>> answer_;
    std::int64_t started_at_ = 0;
};

/// Calls `job(rays, oracle)` until no ray is open: alone at first, and on all workers once the LPs have proved long.
template <Number Scalar, class Job>
void with_open_rays(Approximation<Scalar>& approximation, Oracle<Scalar>& oracle, Job job) {
    Agenda<Scalar> agenda(approximation, oracle);
    OpenRays<Scalar> alone(agenda, oracle.space, nullptr);
    for (job(alone, oracle); agenda.is_worth_sharing(); job(alone, oracle)) {
        on_all_workers(oracle, approximation.crew(), [&](Oracle<Scalar>& own, DeterministicLock& turns) {
            OpenRays<Scalar> shared(agenda, own.space, &turns);
            job(shared, own);
        });
    }
}

} // namespace setopt::detail
