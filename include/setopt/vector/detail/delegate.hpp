#pragma once

// The work that ranks can share comes as jobs. A job holds what all its questions need, and answers one with an oracle:
//
//     Answer operator()(Question, Oracle<Scalar>&)
//
// The loops ask a `Delegate`, and do not know whether the answer comes from this thread or from another process.

#include <setopt/core/detail/archive.hpp>
#include <setopt/vector/detail/oracle/interface.hpp>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

enum class JobKind : std::uint8_t { payoff_row, walk, facet, face, search, blocks };

/// How a request ended. A reply starts with it; all but `answered` go on with a message.
enum class Reply : std::uint8_t { answered, numerical_failure, lack_of_resources, other_failure };

/// Reads the start of a reply, and throws the failure that it reports.
inline void require_answer(Archive& reply) {
    switch (reply.read<Reply>()) {
    case Reply::numerical_failure:
        throw NumericalError(reply.read<std::string>());
    case Reply::lack_of_resources:
        throw InputError(reply.read<std::string>());
    case Reply::other_failure:
        throw Error(reply.read<std::string>());
    case Reply::answered:
        break;
    }
}

/// One worker's means to have a job's questions answered.
template <class Job, Number Scalar>
class Delegate {
public:
    using Answer = typename Job::Answer;

    Delegate(Job job, Oracle<Scalar>& oracle) : job_(std::move(job)), oracle_(oracle) {}

    Answer operator()(typename Job::Question question) {
        return oracle_.space.context.pool.is_remote(oracle_.space.worker) ? ask_remote(question)
                                                                          : job_(std::move(question), oracle_);
    }

private:
    Answer ask_remote(const typename Job::Question& question) {
        Context<Scalar>& context = oracle_.space.context;
        Archive request;
        request.write(bool{is_exact<Scalar>}, !is_briefed_);
        if (!std::exchange(is_briefed_, true)) {
            request.write(JobKind{Job::kind}, context.is_rounded, context.options.method, oracle_.space.form,
                          oracle_.space.scale, oracle_.start(), job_);
        }
        request.write(question);
        const std::string bytes = context.pool.ask_remote(oracle_.space.worker, request.take_bytes());

        Archive reply(bytes);
        require_answer(reply);
        auto answer = reply.read<Answer>();
        for (std::atomic<std::int64_t>* count : context.counts.all()) {
            *count += reply.read<std::int64_t>();
        }
        for (std::string& line : reply.read<std::vector<std::string>>()) {
            context.monitor.log(Topic::precision, std::move(line));
        }
        oracle_.space.heartbeat()(reply.read<std::int64_t>());
        return answer;
    }

    Job job_;
    Oracle<Scalar>& oracle_;
    bool is_briefed_ = false; ///< the other process has the job and the form
};

} // namespace setopt::detail
