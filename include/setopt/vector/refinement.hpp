#pragma once

#include <setopt/core/turnstile.hpp>
#include <setopt/vector/approximation.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

namespace setopt::detail {

/// Benson's loop: examine a ray, cut it off or accept it, until all are accepted.
template <Number Scalar>
class Refinement {
public:
    Refinement(Approximation<Scalar>& approximation, Oracle<Scalar>& oracle)
        : approximation_(approximation), oracle_(oracle), context_(oracle.context()) {}

    void run() {
        cone().set_heartbeat(&oracle_.heartbeat());
        Question question;
        while (choose(question)) {
            absorb(question, examine(question, oracle_));
            if (is_worth_sharing()) {
                run_in_parallel();
            }
        }
    }

private:
    struct Question {
        RayId id;
        Vector<Scalar> ray;
        std::int64_t work = 0;
    };

    // In the heartbeat's units: below these, turns and a second LP cost more than they save.
    static constexpr std::int64_t long_lp = 8'000;
    static constexpr std::int64_t long_run = 2'000'000;

    [[nodiscard]] ShrinkingCone<Scalar>& cone() const { return approximation_.cone(); }

    [[nodiscard]] std::int64_t typical_work() const { return lp_work_ / std::max<std::int64_t>(examined_, 1); }

    [[nodiscard]] bool is_worth_sharing() const {
        return approximation_.request().is_main && context_.team.is_available() && lp_work_ > long_run &&
               typical_work() > long_lp && !cone().newborn().empty();
    }

    Finding<Scalar> examine(Question& question, Oracle<Scalar>& oracle) const {
        const std::int64_t before = oracle.heartbeat().work();
        Finding<Scalar> finding = approximation_.examine(question.ray, oracle);
        question.work = oracle.heartbeat().work() - before;
        return finding;
    }

    void absorb(const Question& question, Finding<Scalar> finding) {
        ++examined_;
        lp_work_ += question.work;
        approximation_.absorb(question.id, std::move(finding));
        if (approximation_.request().is_main && context_.monitor.wants_news()) {
            const std::optional<Scalar> gap = approximation_.gap();
            context_.monitor.publish([&](Progress& progress) {
                approximation_.count(progress);
                progress.gap = gap ? std::optional(approximate(*gap)) : std::nullopt;
            });
        }
    }

    /// Replaces `question` by the next, if there is one.
    bool choose(Question& question) {
        while (true) {
            if (cone().newborn().empty() && under_way_ == 0) {
                approximation_.catch_up();
            }
            List<RayId>& open = cone().newborn();
            if (open.empty()) {
                return false;
            }
            RayId* const chosen = nearest(open, question.ray);
            const RayId id = *chosen;
            open.erase(chosen, chosen + 1);
            if (is_open(id)) {
                question.id = id;
                approximation_.copy_ray(cone().ray(id.slot), question.ray);
                return true;
            }
        }
    }

    [[nodiscard]] bool is_open(RayId id) const { return cone().is_alive(id) && !approximation_.is_known_good(id); }

    /// Similar questions have similar bases. The newest ray is near the last; the longer LPs take, the further back it
    /// pays to look for a nearer one.
    RayId* nearest(List<RayId>& open, const Vector<Scalar>& last) const {
        RayId* best = open.end() - 1;
        if constexpr (!is_exact<Scalar>) {
            if (last.size() == 0 || !is_open(*best)) {
                return best;
            }
            const std::int64_t affordable = typical_work() / (100 * std::max<Index>(last.size(), 1));
            double least = HUGE_VAL;
            for (RayId* id = open.end() - std::min<Index>(affordable, std::ssize(open)); id != open.end(); ++id) {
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

    void run_in_parallel() {
        const typename Oracle<Scalar>::Start start = oracle_.start();
        Turnstile turnstile(context_.team);
        context_.team.run([&](int worker) {
            std::optional<Oracle<Scalar>> own;
            work(worker == 0 ? oracle_ : own.emplace(oracle_.form(), context_, worker, start), turnstile);
            turnstile.leave(worker);
        });
        cone().set_heartbeat(&oracle_.heartbeat());
    }

    /// LPs run side by side; the cone is touched in turns.
    void work(Oracle<Scalar>& oracle, Turnstile& turnstile) {
        Question question;
        std::optional<Finding<Scalar>> finding;
        while (true) {
            std::unique_lock turn = turnstile.pass(oracle.worker());
            if (std::exchange(is_torn_, true)) {
                return;
            }
            cone().set_heartbeat(&oracle.heartbeat());
            if (finding) {
                --under_way_;
                absorb(question, *std::exchange(finding, std::nullopt));
            }
            const bool has_question = choose(question);
            is_torn_ = false;
            under_way_ += has_question ? 1 : 0;
            if (under_way_ == 0) {
                return;
            }
            const std::int64_t pause = typical_work() / 8 + 1;
            turn.unlock();
            if (has_question) {
                finding = examine(question, oracle);
            } else {
                oracle.heartbeat()(pause);
            }
        }
    }

    Approximation<Scalar>& approximation_;
    Oracle<Scalar>& oracle_;
    Context<Scalar>& context_;
    std::int64_t examined_ = 0;
    std::int64_t lp_work_ = 0;
    int under_way_ = 0;
    bool is_torn_ = false; ///< stays set if a turn ends in an exception, after which the cone takes no cut
};

} // namespace setopt::detail
