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

inline void describe(Fields& field, CutPool& pool) {
    field("cuts", pool.cuts);
    field("clock", pool.clock);
    field("centre", pool.centre);
    field("penalty", pool.penalty);
}

/// Cuts hold only for the form and the groups that they were made for.
struct CutsIdentity {
    std::uint64_t checksum = 0;
};

inline void describe(Fields& field, CutsIdentity& identity) { field("form", identity.checksum); }

/// Restores the cuts, and from now on keeps them after each query.
inline void keep_cuts_in(const Journal& journal, Benders& benders) {
    if (!journal.is_open()) {
        return;
    }
    const lp::Program<double>& program = benders.space.form.program;
    const CutsIdentity own{checksum(
        encoded(program.A, program.rows, program.columns, program.objectives, benders.split, benders.pool.groups))};
    if (CutsIdentity stored; journal.restore("cuts", stored) && stored.checksum == own.checksum) {
        journal.restore("cuts", benders.pool);
    }
    benders.after_query = [journal, own, &benders] { journal.keep("cuts", own, benders.pool); };
}

} // namespace setopt::detail
