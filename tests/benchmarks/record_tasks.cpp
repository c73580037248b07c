// Solves a problem with every shared task on one worker of a cluster, and prints a line for each task: the number of
// its job, whether that is Benson's loop, the seconds that the first rank spent before it, its own seconds, and the
// bytes of its two messages. scaling.py replays them.

#include <setopt/compiled/detail/solvers.hpp>
#include <setopt/io/read.hpp>
#include <setopt/setopt.hpp>

#include <chrono>
#include <iostream>
#include <memory>
#include <variant>

namespace recording {

using namespace setopt;

class Recorder : public detail::Cluster {
public:
    [[nodiscard]] int size() const override { return 1; }
    [[nodiscard]] bool takes_all() const override { return true; }

    std::string exchange(int /*worker*/, std::string request, const std::function<void()>& /*poll*/) override {
        const double before = lap();
        detail::Archive head(request);
        head.read<bool>();
        if (head.read<bool>()) {
            ++job_;
            is_loop_ = head.read<detail::JobKind>() == detail::JobKind::facet;
        }
        std::string reply = remote_worker_.answer(request, {});
        std::cout << job_ << ' ' << is_loop_ << ' ' << before << ' ' << lap() << ' ' << request.size() << ' '
                  << reply.size() << '\n';
        return reply;
    }

    /// What comes after the last task is a job without work.
    void finish() { std::cout << job_ + 1 << " 0 " << lap() << " 0 0 0\n"; }

private:
    using Clock = std::chrono::steady_clock;

    double lap() {
        const Clock::time_point start = std::exchange(last_, Clock::now());
        return std::chrono::duration<double>(last_ - start).count();
    }

    detail::RemoteWorker<> remote_worker_{"the worker", detail::built_in_backends<double>(),
                                          detail::built_in_backends<Rational>()};
    Clock::time_point last_ = Clock::now();
    int job_ = 0;
    bool is_loop_ = false;
};

} // namespace recording

int main(int count, char** arguments) {
    if (count != 2) {
        std::cerr << "usage: record_tasks FILE\n";
        return 2;
    }
    const auto file = setopt::io::read_problem(std::filesystem::path(arguments[1]));
    const auto recorder = std::make_shared<recording::Recorder>();
    std::visit([&](const auto& problem) { solve(problem, {.ranks = recorder}); }, file.problem);
    recorder->finish();
    return 0;
}
