#pragma once

// The far end of a `MilpCrew`: one worker of another process.

#include <setopt/vector/detail/integer/crew.hpp>

#include <exception>
#include <memory>
#include <new>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>

namespace setopt::detail {

template <Number Scalar>
class RemoteMilps {
public:
    /// The name is for messages.
    RemoteMilps(std::string name, const Backends<Scalar>& backends, MilpFactory<Scalar> make_milp)
        : name_(std::move(name)), backends_(backends), make_milp_(make_milp) {}

    [[nodiscard]] bool is_addressed(std::string_view bytes) const {
        return bytes.starts_with(encoded(is_exact<Scalar> ? Addressee::integer_rationals : Addressee::integer_doubles));
    }

    /// A failure becomes the reply.
    std::string answer(std::string_view bytes, const std::stop_token& stop) {
        try {
            Archive request(bytes);
            request.read<Addressee>();
            if (request.read<bool>()) {
                desk_ = std::make_unique<Desk>(request.read<IntegerForm<Scalar>>(), backends_, make_milp_);
            } else if (!desk_) {
                throw Error("it has no problem to work on");
            }
            desk_->options.stop = stop;
            const IntegerAnswer<Scalar> found = desk_->milp(request.read<IntegerQuery<Scalar>>());
            return encoded(Reply::answered, desk_->milp.take_effort(), found);
        } catch (const Stopped&) {
            return failure(Reply::other_failure, name_ + " was stopped");
        } catch (const NumericalError& error) {
            return failure(Reply::numerical_failure, cause_of(error));
        } catch (const std::bad_alloc&) {
            return failure(Reply::lack_of_resources, name_ + " is out of memory");
        } catch (const std::exception& error) {
            return failure(Reply::other_failure, name_ + ": " + error.what());
        }
    }

private:
    struct Desk {
        Desk(IntegerForm<Scalar> given, const Backends<Scalar>& backends, MilpFactory<Scalar> make_milp)
            : form(std::move(given)), milp(form, backends, make_milp, clock, heartbeat) {}

        Heartbeat heartbeat{[this] {
            if (clock.is_stopped()) {
                throw Stopped{};
            }
        }};
        Options options;
        Monitor clock{options};
        IntegerForm<Scalar> form;
        TrustedMilp<Scalar> milp;
    };

    std::string failure(Reply kind, const std::string& message) {
        desk_.reset();
        return encoded(kind, message);
    }

    std::string name_;
    Backends<Scalar> backends_;
    MilpFactory<Scalar> make_milp_;
    std::unique_ptr<Desk> desk_;
};

} // namespace setopt::detail
