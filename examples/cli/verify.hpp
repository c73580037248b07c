#pragma once

#include "session.hpp"

namespace cli {

inline ExitStatus verify(Session& /*session*/) { throw setopt::InputError("verify is not in this build"); }

} // namespace cli
