#pragma once

#include <stdexcept>
#include <string>

namespace setopt {

/// The base of every exception that the library throws on purpose.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Bad data or usage. The message names the argument, or the file and line.
class InputError : public Error {
public:
    using Error::Error;
};

/// Floating-point arithmetic could not reach an answer that passes the solver's own checks.
class NumericalError : public Error {
public:
    explicit NumericalError(const std::string& cause)
        : Error("numerical failure: " + cause + "; try exact arithmetic (--exact, or setopt::Rational)") {}
    [[gnu::cold, gnu::noinline]] explicit NumericalError(const char* cause) : NumericalError(std::string(cause)) {}
};

/// A stop request or the time limit ended a function that has no partial answer to give.
class Interrupted : public Error {
public:
    Interrupted() : Error("stopped before the answer was complete") {}
};

} // namespace setopt
