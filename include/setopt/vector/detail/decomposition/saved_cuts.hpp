#pragma once

// The section "cuts" of a checkpoint, whose names are a released format. With it a series of runs gets on, even if each
// is shorter than one weighted sum.

#include <setopt/core/detail/checkpoint.hpp>
#include <setopt/vector/detail/decomposition/benders.hpp>

#include <cstdint>

namespace setopt::detail {

inline void describe(Fields& field, BlockCut& cut) {
    field("group", cut.group);
    field("weights", cut.weights);
    field("slope", cut.slope);
    field("height", cut.height);
    field("used", cut.used);
}

inline void describe(Fields& field, Mixture::Point& point) {
    field("x", point.x);
    field("y", point.y);
    field("u", point.u);
    field("error", point.error);
    field("kept", point.is_kept);
}

inline void describe(Fields& field, Benders& benders) {
    field("cuts", benders.pool.cuts);
    field("clock", benders.pool.clock);
    field("centre", benders.pool.centre);
    field("penalty", benders.pool.penalty);
    field("points", benders.mixture.points);
    field("extents", benders.extents);
}

/// Cuts hold only for the form and the groups that they were made for.
struct CutsIdentity {
    std::uint64_t checksum = 0;
};

inline void describe(Fields& field, CutsIdentity& identity) { field("form", identity.checksum); }

/// Restores the cuts and the points, and from now on keeps them every few queries.
inline void keep_cuts_in(const Journal& journal, Benders& benders) {
    if (!journal.is_open()) {
        return;
    }
    const lp::Program<double>& program = benders.space.form.program;
    const CutsIdentity own{checksum(
        encoded(program.A, program.rows, program.columns, program.objectives, benders.split, benders.pool.groups))};
    if (CutsIdentity stored; journal.restore("cuts", stored) && stored.checksum == own.checksum) {
        journal.restore("cuts", benders);
    }
    benders.after_query = [journal, own, &benders, due = std::int64_t{0}]() mutable {
        constexpr std::int64_t work_per_byte = 10; // several times what the writing takes
        if (const std::int64_t work = benders.space.heartbeat().work(); work >= due) {
            journal.keep("cuts", own, benders);
            due = work + work_per_byte * std::ssize(*journal.find("cuts"));
        }
    };
}

} // namespace setopt::detail
