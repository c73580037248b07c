#include <setopt/compiled/detail/entries.hpp>

SETOPT_DETAIL_BACKENDS()

bool setopt::detail::link_the_solver_and_give_all_files_its_flags(OwnLayout* /*layout*/) noexcept { return true; }
