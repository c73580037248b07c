#pragma once

// A checkpoint holds finished steps, and a step may be a few LPs that each take longer than a run. So it also holds the
// bases that the latest long weighted sums have reached. A later run asks for the same sums: those that were finished
// need no pivot, and the one that was under way goes on. A basis is only a start, so no answer rests on it.

#include <setopt/core/detail/checkpoint.hpp>
#include <setopt/lp/interface.hpp>

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <utility>
#include <vector>

namespace setopt::detail {

/// All workers share it.
class LongLps {
public:
    struct Key {
        Vector<double> weight;
        Index rows = 0;
        Index columns = 0;

        [[nodiscard]] bool operator==(const Key& other) const {
            return rows == other.rows && columns == other.columns && std::ranges::equal(weight, other.weight);
        }
    };

    explicit LongLps(Checkpoint& checkpoint) : checkpoint_(checkpoint) {}

    void open() {
        Journal(checkpoint_, "").restore("long LPs", *this);
        checkpoint_.always_write("long LPs", [this] {
            const std::lock_guard lock(mutex_);
            return as_record(*this);
        });
    }

    /// Empty unless an earlier run has worked on this LP. Within one run, the order of the threads would decide.
    [[nodiscard]] lp::Basis earlier_basis(const Key& key) {
        const std::lock_guard lock(mutex_);
        const auto found = std::ranges::find(lps_, key, &Entry::key);
        const bool fits = found != lps_.end() && found->is_earlier &&
                          std::ssize(found->basis) == key.rows + key.columns &&
                          std::ranges::count(found->basis, lp::Place::basic) == key.rows;
        return fits ? found->basis : lp::Basis();
    }

    /// Returns `solve()`. Notes `interim_basis()` now and then, at a stop, and at the end unless that comes soon.
    template <class Solve, class InterimBasis>
    lp::Status follow(const Key& key, Heartbeat& heartbeat, Solve solve, InterimBasis interim_basis) {
        const std::int64_t interval = 100'000 + 100 * (key.rows + key.columns); // in the heartbeat's units
        const std::int64_t start = heartbeat.work();
        std::int64_t due = start + interval;
        const Listener listener(heartbeat, [&] {
            if (heartbeat.work() >= due) {
                due = heartbeat.work() + interval;
                note(key, interim_basis());
            }
        });
        try {
            const lp::Status status = solve();
            if (heartbeat.work() >= start + interval) {
                note(key, interim_basis());
            }
            return status;
        } catch (const Stopped&) {
            note(key, interim_basis());
            throw;
        }
    }

    void clear() { lps_.clear(); }

    friend void describe(Fields& field, LongLps& all) { field("LPs", all.lps_); }

private:
    struct Entry {
        Key key;
        lp::Basis basis;
        bool is_earlier = true;

        friend void describe(Fields& field, Entry& entry) {
            field("weight", entry.key.weight);
            field("rows", entry.key.rows);
            field("columns", entry.key.columns);
            field("basis", entry.basis);
        }
    };

    void note(const Key& key, lp::Basis basis) {
        constexpr std::size_t most = 64;
        const std::lock_guard lock(mutex_);
        const auto found = std::ranges::find(lps_, key, &Entry::key);
        const bool is_earlier = found != lps_.end() && found->is_earlier;
        if (found != lps_.end() || lps_.size() >= most) {
            lps_.erase(found != lps_.end() ? found : lps_.begin());
        }
        lps_.push_back({key, std::move(basis), is_earlier});
        checkpoint_.touch();
    }

    Checkpoint& checkpoint_;
    std::mutex mutex_;
    std::vector<Entry> lps_; ///< the latest last
};

} // namespace setopt::detail
