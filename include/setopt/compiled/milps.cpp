#include <setopt/compiled/detail/integer_entries.hpp>

SETOPT_DETAIL_MILPS()
