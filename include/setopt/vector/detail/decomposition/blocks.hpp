#pragma once

// Each thread or rank has a share of the groups, and keeps the LPs of their blocks for the whole solve.

#include <setopt/vector/detail/decomposition/block_lp.hpp>
#include <setopt/vector/detail/delegate.hpp>
#include <setopt/vector/detail/oracle/lp_oracle.hpp>

#include <algorithm>
#include <deque>
#include <iterator>
#include <memory>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Answers a query for some groups.
struct BlocksJob {
    static constexpr JobKind kind = JobKind::blocks;
    using Question = Query;
    using Answer = std::vector<Response>;

    Split split;                                        ///< with the blocks of these groups only
    std::vector<Index> group_sizes;                     ///< in blocks
    std::shared_ptr<std::deque<BlockLp>> lps = nullptr; ///< each copy of the job makes its own

    Answer operator()(const Query& query, Oracle<double>& oracle) {
        lps = lps ? lps : std::make_shared<std::deque<BlockLp>>();
        Answer answer;
        std::size_t b = 0;
        for (const Index size : group_sizes) {
            Response& sum = answer.emplace_back(
                Response{0, Vector<double>::Zero(query.x.size()), Vector<double>::Zero(query.weights.size())});
            for (Index k = 0; k < size; ++k, ++b) {
                if (b == lps->size()) { // scenarios are alike, so the last one's basis is a good start
                    lps->emplace_back(split.blocks[b], split, oracle.space, b > 0 ? lps->back().basis() : lp::Basis());
                }
                (*lps)[b].add_to(sum, query);
            }
        }
        return answer;
    }

    void transfer(auto& archive) { archive(split, group_sizes); }
};

class Blocks {
public:
    Blocks(const Split& split, const Workspace<double>& space) : pool_(space.context.pool) {
        const int first = pool_.leaves_all_to_ranks() ? pool_.size() : 0;
        const Index count = std::min<Index>(pool_.size(Crew::threads_and_ranks) - first, split.groups());
        const auto first_of = [&](Index group) { return split.blocks.begin() + split.first_block(group); };
        for (Index k = 0; k < count; ++k) {
            const auto [begin, end] = std::pair(k * split.groups() / count, (k + 1) * split.groups() / count);
            BlocksJob job{{split.master, split.linking_rows, {first_of(begin), first_of(end)}}, {}};
            for (Index group = begin; group < end; ++group) {
                job.group_sizes.push_back(first_of(group + 1) - first_of(group));
            }
            shares_.emplace_back(
                std::move(job), Workspace<double>{space.form, space.scale, space.context, first + static_cast<int>(k)});
        }
    }

    /// One response for each group.
    std::vector<Response> respond(const Query& query) {
        const auto work = [&](int worker) {
            for (Share& share : shares_) {
                if (share.oracle.space.worker == worker) {
                    share.answer = share.ask(query);
                }
            }
        };
        shares_.back().oracle.space.worker == 0 ? work(0) : pool_.run(work, Crew::threads_and_ranks);
        std::vector<Response> all;
        for (Share& share : shares_) {
            std::ranges::move(share.answer, std::back_inserter(all));
        }
        return all;
    }

private:
    /// One worker's groups.
    struct Share {
        Share(BlocksJob job, const Workspace<double>& space) : oracle(space, {}), ask(std::move(job), oracle) {}

        LpOracle<double> oracle; ///< it only carries the workspace, and builds no LP
        Delegate<BlocksJob, double> ask;
        std::vector<Response> answer;
    };

    ThreadPool& pool_;
    std::deque<Share> shares_;
};

} // namespace setopt::detail
