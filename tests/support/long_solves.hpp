#pragma once

// Small problems and back ends that behave like those of a long solve.

#include "support/random_problems.hpp"

#include <setopt/setopt.hpp>

#include <atomic>
#include <stop_token>
#include <thread>

namespace support {

namespace lp = setopt::lp;
using setopt::Options;

/// Random packing constraints and objectives over a box; the first columns are decisions that cost nothing.
template <class Scalar = double>
setopt::SetProblem<Scalar> packing_problem(Index q, Index m, Index n) {
    using namespace setopt;
    Dice dice(static_cast<std::uint64_t>(q + m + n));
    Matrix<Scalar> B(m, n);
    Matrix<Scalar> P(q, n);
    std::generate_n(B.data(), B.size(), [&] { return dice.between(-20, 60); });
    std::generate_n(P.data(), P.size(), [&] { return dice.between(-40, 20); });
    P.leftCols(3).setZero();
    const Constraints<Scalar> constraints{B.sparseView(),
                                          std::vector(m, Bounds<Scalar>::at_most(Scalar(8 * static_cast<int>(n)))),
                                          std::vector(n, Bounds<Scalar>::between(0, 1))};
    return {VectorProblem<Scalar>{constraints, P}, {0, 1, 2}};
}

/// Counts each LP as long, so that even small problems are shared out, and can ask for a stop at a given call.
template <class Lp>
struct Slow : Lp {
    Slow(const lp::Program<typename Lp::Scalar>& program, const lp::Settings& settings)
        : Lp(program, settings), heartbeat(settings.heartbeat) {}

    lp::Status solve() {
        if (--calls_left == 0) {
            source.request_stop();
        }
        if (std::this_thread::get_id() != caller) {
            helped = true;
        }
        (*heartbeat)(200'000);
        return Lp::solve();
    }

    static Options stopping_at(int call, Options options) {
        calls_left = call;
        source = {};
        options.stop = source.get_token();
        return options;
    }

    setopt::Heartbeat* heartbeat;
    static inline std::atomic<int> calls_left = 0;
    static inline std::atomic<bool> helped = false;
    static inline std::stop_source source;
    static inline const std::thread::id caller = std::this_thread::get_id();
};

} // namespace support
