# How the project's own program, examples and tests are built. None of this reaches users of setopt::setopt.

option(SETOPT_NATIVE "Build for this machine's processor" ON)
option(SETOPT_PRECOMPILE "Compile the solver's templates once for all targets" ON)
option(SETOPT_WERROR "Treat warnings as errors" OFF)
# The solver comes optimized from setopt::compiled, so the code that calls it can be compiled quickly.
set(SETOPT_QUICK_FLAGS -O0 CACHE STRING "Compiler flags for the tests' and the examples' own code")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

find_program(SETOPT_CCACHE ccache)
if(SETOPT_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${SETOPT_CCACHE})
endif()

# Eigen's layout depends on the instruction set, so all targets must share these flags.
add_library(setopt_flags INTERFACE)
target_link_libraries(setopt_flags INTERFACE setopt::setopt)
target_compile_options(setopt_flags INTERFACE -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${SETOPT_WERROR}>:-Werror>)
target_compile_definitions(setopt_flags INTERFACE $<$<CONFIG:Debug>:_GLIBCXX_ASSERTIONS>)
if(SETOPT_NATIVE)
    include(CheckCXXCompilerFlag)
    check_cxx_compiler_flag(-march=native SETOPT_HAS_MARCH_NATIVE)
    if(SETOPT_HAS_MARCH_NATIVE)
        set(native -march=native)
        # g++ 12 warns falsely inside its own AVX-512 headers.
        target_compile_options(setopt_flags INTERFACE ${native}
                               $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)
    endif()
endif()

# All executables share one build of setopt::compiled.
if(SETOPT_PRECOMPILE)
    add_library(setopt_objects OBJECT EXCLUDE_FROM_ALL)
    target_link_libraries(setopt_objects PRIVATE setopt_flags setopt::compiled)
    # Its time is spent in the LP back ends and in GMP.
    set_source_files_properties(include/setopt/compiled/verifier.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    # The compiler arguments with which a program outside this build, such as one from the manual, shares it.
    file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/compiled-$<CONFIG>.txt CONTENT
         "$<$<BOOL:${native}>:${native};>-DSETOPT_COMPILED;$<TARGET_OBJECTS:setopt_objects>")
endif()

# Gives an executable the compiled library and the project's flags.
function(setopt_own_target target)
    target_link_libraries(${target} PRIVATE setopt_flags)
    if(SETOPT_PRECOMPILE)
        target_compile_definitions(${target} PRIVATE SETOPT_COMPILED)
        # The linker keeps the first copy of an inline function. Link options come before the target's own objects,
        # so the fully optimized copies win.
        target_link_options(${target} PRIVATE $<TARGET_OBJECTS:setopt_objects>)
        set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS $<TARGET_OBJECTS:setopt_objects>)
        add_dependencies(${target} setopt_objects)
    endif()
endfunction()
