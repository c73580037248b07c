#pragma once

#include <functional>
#include <string>

namespace setopt::detail {

/// Workers in other processes. This is all that the algorithms know of MPI.
class Cluster {
public:
    Cluster() = default;
    Cluster(const Cluster&) = delete;
    Cluster& operator=(const Cluster&) = delete;
    virtual ~Cluster() = default;

    [[nodiscard]] virtual int size() const = 0;

    /// Has a worker's `RemoteWorker` answer the request. Each worker is asked by one thread. It calls `poll` while it
    /// waits; if that throws, the request is called off.
    virtual std::string exchange(int worker, std::string request, const std::function<void()>& poll) = 0;

    /// If so, this process answers no shared question itself.
    [[nodiscard]] virtual bool takes_all() const { return false; }
};

} // namespace setopt::detail
