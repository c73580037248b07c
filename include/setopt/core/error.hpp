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

/// An answer that doubles cannot hold, or a back end's failure that rationals could not make up for.
class NumericalError : public Error {
public:
    explicit NumericalError(const std::string& cause)
        : Error("numerical failure: " + cause + "; try exact arithmetic (--exact, or setopt::Rational)") {}

protected:
    struct Verbatim {};
    NumericalError(const std::string& message, Verbatim /*tag*/) : Error(message) {}
};

/// A stop request or the time limit ended a function that has no partial answer to give.
class Interrupted : public Error {
public:
    Interrupted() : Error("stopped before the answer was complete") {}
};

} // namespace setopt
