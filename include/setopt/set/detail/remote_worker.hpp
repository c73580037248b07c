#pragma once

// The far end of a `Delegate`: one worker of another process.

#include <setopt/set/detail/search/unique_decisions.hpp>
#include <setopt/set/detail/shared_search.hpp>
#include <setopt/vector/detail/benson/facet_job.hpp>
#include <setopt/vector/detail/benson/front_walk.hpp>
#include <setopt/vector/detail/decomposition/blocks.hpp>

#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

/// A job, with all that it works on.
template <Number Scalar>
class Assignment {
public:
    Assignment(Archive& brief, const Backends<Scalar>& backends);

    /// Reads a question. Writes the answer, and what it has added to the counts, the log and the work.
    void answer(Archive& request, Archive& reply, std::stop_token stop);

private:
    template <class Job>
    void take_job(Archive& brief) {
        work_ = [this, job = brief.read<Job>()](Archive& request, Archive& reply) mutable {
            reply.write(job(request.read<typename Job::Question>(), *oracle_));
        };
    }

    std::vector<std::string> log_; ///< the rises of precision since the last answer
    Options options_{.log = [this](const LogEntry& entry) { log_.push_back(entry.message); }};
    Context<Scalar> context_;
    StandardForm<Scalar> form_;
    ImageScale<Scalar> scale_;
    std::unique_ptr<Oracle<Scalar>> oracle_;
    std::function<void(Archive&, Archive&)> work_;
};

template <Number Scalar>
Assignment<Scalar>::Assignment(Archive& brief, const Backends<Scalar>& backends) : context_(options_, backends) {
    const auto kind = brief.read<JobKind>();
    brief(context_.is_rounded, options_.method, form_, scale_);
    context_.backends = context_.is_rounded ? built_in_backends<Scalar>() : backends;
    oracle_ = make_oracle<Scalar>({form_, scale_, context_}, brief.read<OracleStart<Scalar>>());
    switch (kind) {
    case JobKind::payoff_row:
        take_job<PayoffJob<Scalar>>(brief);
        break;
    case JobKind::walk:
        if constexpr (!is_exact<Scalar>) {
            take_job<WalkJob<Scalar>>(brief);
        }
        break;
    case JobKind::facet:
        take_job<FacetJob<Scalar>>(brief);
        break;
    case JobKind::face:
        take_job<FaceJob<Scalar>>(brief);
        break;
    case JobKind::search:
        take_job<SearchJob<Scalar>>(brief);
        break;
    case JobKind::blocks:
        if constexpr (!is_exact<Scalar>) {
            take_job<BlocksJob>(brief);
        }
        break;
    }
}

template <Number Scalar>
void Assignment<Scalar>::answer(Archive& request, Archive& reply, std::stop_token stop) {
    options_.stop = std::move(stop);
    const std::int64_t before = oracle_->space.heartbeat().work();
    work_(request, reply);
    for (std::atomic<std::int64_t>* count : context_.counts.all()) {
        reply.write(count->exchange(0));
    }
    reply.write(std::exchange(log_, {}), oracle_->space.heartbeat().work() - before);
}

/// Answers requests, all on one thread. A failure becomes the reply.
template <class Exact = Rational, class Real = double>
class RemoteWorker {
public:
    /// The name is for messages.
    RemoteWorker(std::string name, const Backends<Real>& rough, const Backends<Exact>& exact)
        : name_(std::move(name)), rough_backends_(rough), exact_backends_(exact) {}

    std::string answer(std::string_view bytes, const std::stop_token& stop) {
        try {
            Archive request(bytes);
            Archive reply;
            reply.write(Reply::answered);
            const bool is_in_rationals = request.read<bool>();
            if (request.read<bool>()) {
                forget();
                is_in_rationals ? void(exact_.emplace(request, exact_backends_))
                                : void(rough_.emplace(request, rough_backends_));
            }
            is_in_rationals ? exact_.value().answer(request, reply, stop) : rough_.value().answer(request, reply, stop);
            return reply.take_bytes();
        } catch (const Stopped&) {
            return failure(Reply::other_failure, name_ + " was stopped");
        } catch (const NumericalError& error) {
            return failure(Reply::numerical_failure, cause_of(error));
        } catch (const InputError& error) {
            return failure(Reply::lack_of_resources, name_ + ": " + error.what());
        } catch (const std::bad_alloc&) {
            forget();
            return failure(Reply::lack_of_resources, name_ + " is out of memory");
        } catch (const std::exception& error) {
            return failure(Reply::other_failure, name_ + ": " + error.what());
        }
    }

private:
    void forget() {
        rough_.reset();
        exact_.reset();
    }

    std::string failure(Reply kind, const std::string& message) {
        forget();
        return encoded(kind, message);
    }

    std::string name_;
    Backends<Real> rough_backends_;
    Backends<Exact> exact_backends_;
    std::optional<Assignment<Real>> rough_;
    std::optional<Assignment<Exact>> exact_;
};

} // namespace setopt::detail
