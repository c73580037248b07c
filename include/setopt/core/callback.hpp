#pragma once

namespace setopt::detail {

template <class Signature>
class Callback;

/// A reference to a lambda, for a parameter. It does not keep the lambda alive, and so compiles to one small function
/// where std::function takes twenty.
template <class Result, class... Arguments>
class Callback<Result(Arguments...)> {
public:
    template <class Lambda>
    Callback(const Lambda& lambda) : lambda_(&lambda), call_(&call<Lambda>) {}

    Result operator()(Arguments... arguments) const { return call_(lambda_, arguments...); }

private:
    template <class Lambda>
    static Result call(const void* lambda, Arguments... arguments) {
        return (*static_cast<const Lambda*>(lambda))(arguments...);
    }

    const void* lambda_;
    Result (*call_)(const void*, Arguments...);
};

} // namespace setopt::detail
