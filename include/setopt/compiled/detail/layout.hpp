#pragma once

// Flags such as -march change how Eigen aligns and frees its memory. A file that differs from the compiled solver in
// these, or in its standard library, would corrupt what the two share. It fails to link instead.

#include <setopt/core/scalar.hpp>

#include <string>
#include <vector>

namespace setopt::detail {

template <int... Alignments>
struct EigenMemory;

template <class... Types>
struct Layout;

using OwnLayout = Layout<EigenMemory<EIGEN_DEFAULT_ALIGN_BYTES, EIGEN_MAX_ALIGN_BYTES, EIGEN_MALLOC_ALREADY_ALIGNED>,
                         Index, Matrix<double>, std::vector<std::string>>;

/// Defined with the solver, and so only for its layout. The name is what the linker's error shows.
bool link_the_solver_and_give_all_files_its_flags(OwnLayout* layout) noexcept;

[[maybe_unused]] static const bool has_solvers_layout = link_the_solver_and_give_all_files_its_flags(nullptr);

} // namespace setopt::detail
