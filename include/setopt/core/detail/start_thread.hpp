#pragma once

#include <setopt/core/error.hpp>

#include <system_error>
#include <thread>
#include <utility>

namespace setopt::detail {

template <class Work>
std::thread start_thread(Work work) {
    try {
        return std::thread(std::move(work));
    } catch (const std::system_error& error) {
        throw InputError("cannot start a thread (" + error.code().message() +
                         "): allow more memory or processes, or use fewer threads");
    }
}

} // namespace setopt::detail
