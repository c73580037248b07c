#pragma once

#include <glpk.h>

#include <csetjmp>
#include <memory>

namespace setopt::detail {

/// GLPK allocates an environment on each thread that calls it. This frees it when the thread ends, unless it was there
/// before or still holds somebody's memory.
class GlpkEnvironment {
public:
    GlpkEnvironment(const GlpkEnvironment&) = delete;
    GlpkEnvironment(GlpkEnvironment&&) = delete;
    GlpkEnvironment& operator=(const GlpkEnvironment&) = delete;
    GlpkEnvironment& operator=(GlpkEnvironment&&) = delete;

    ~GlpkEnvironment() {
        if (ours_) {
            int blocks = 0;
            glp_mem_usage(&blocks, nullptr, nullptr, nullptr);
            if (blocks == 0) {
                glp_free_env();
            }
        }
    }

    static void enter() { thread_local const GlpkEnvironment environment; }

private:
    GlpkEnvironment() = default;
    bool ours_ = glp_init_env() == 0;
};

struct GlpkDeleter {
    void operator()(glp_prob* problem) const { glp_delete_prob(problem); }
};

using GlpkProblem = std::unique_ptr<glp_prob, GlpkDeleter>;

inline GlpkProblem make_glpk_problem() {
    GlpkEnvironment::enter();
    return GlpkProblem(glp_create_prob());
}

/// Runs `call` silently, and returns false where a failed assertion inside GLPK would abort. The way out is a long
/// jump, so `call` must own nothing that has a destructor.
template <class Call>
bool guard_glpk(const Call& call) {
    struct Escape {
        std::jmp_buf target;
    } escape{};
    const volatile int output = glp_term_out(GLP_OFF);
    volatile bool finished = false;
    glp_term_hook([](void*, const char*) { return 1; }, nullptr);
    // NOLINTBEGIN(cert-err52-cpp): an exception cannot cross GLPK's C frames
    glp_error_hook([](void* exit) { std::longjmp(static_cast<Escape*>(exit)->target, 1); }, &escape);
    if (setjmp(escape.target) == 0) {
        call();
        finished = true;
    }
    // NOLINTEND(cert-err52-cpp)
    glp_error_hook(nullptr, nullptr);
    glp_term_hook(nullptr, nullptr);
    glp_term_out(output);
    return finished;
}

} // namespace setopt::detail
