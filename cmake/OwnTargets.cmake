# How the project's own program, library, examples and tests are built. None of this reaches users of setopt::setopt.

option(SETOPT_NATIVE "Build for this machine's processor" ON)
option(SETOPT_PRECOMPILE "Compile the solver's templates once for all targets" ON)
option(SETOPT_WERROR "Treat warnings as errors" OFF)
set(SETOPT_QUICK_FLAGS -O0 CACHE STRING "Compiler flags for the tests' own code")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

find_program(SETOPT_CCACHE ccache)
if(SETOPT_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${SETOPT_CCACHE})
endif()

# The linker keeps any one copy of an inline function, so all files of an executable get the same optimization. Of what
# -O3 adds, only the vectorized loops are worth their time to compile.
set(setopt_optimization $<$<CONFIG:Release>:-O2 $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>>)

add_library(setopt_portable_flags INTERFACE)
target_link_libraries(setopt_portable_flags INTERFACE setopt::setopt)
target_compile_options(setopt_portable_flags INTERFACE -Wall -Wextra -Wpedantic -Wshadow
                       $<$<BOOL:${SETOPT_WERROR}>:-Werror>)
target_compile_definitions(setopt_portable_flags INTERFACE $<$<CONFIG:Debug>:_GLIBCXX_ASSERTIONS>)

# Eigen's layout depends on the instruction set, so all targets must share these flags.
add_library(setopt_flags INTERFACE)
target_link_libraries(setopt_flags INTERFACE setopt_portable_flags)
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

# All executables share one build of the solver and the verifier.
if(SETOPT_PRECOMPILE)
    add_library(setopt_objects OBJECT EXCLUDE_FROM_ALL include/setopt/compiled/integers.cpp
                                                       include/setopt/compiled/milps.cpp)
    target_compile_definitions(setopt_objects PRIVATE SETOPT_DETAIL_INTEGERS_APART)
    target_link_libraries(setopt_objects PRIVATE setopt_flags setopt::verifier)
    target_compile_options(setopt_objects PRIVATE ${setopt_optimization})
    set(setopt_definitions SETOPT_COMPILED SETOPT_COMPILED_VERIFIER)
    # The compiler arguments with which a program outside this build, such as one from the manual, shares it.
    file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/compiled-$<CONFIG>.txt CONTENT
         "$<$<BOOL:${native}>:${native};>-DSETOPT_COMPILED;-DSETOPT_COMPILED_VERIFIER;$<TARGET_OBJECTS:setopt_objects>")
endif()

# Gives a target the project's flags, and an executable the compiled solver.
function(setopt_own_target target)
    target_link_libraries(${target} PRIVATE setopt_flags)
    target_compile_options(${target} PRIVATE ${setopt_optimization})
    target_compile_definitions(${target} PRIVATE ${setopt_definitions})
    get_target_property(type ${target} TYPE)
    if(SETOPT_PRECOMPILE AND type STREQUAL EXECUTABLE)
        target_link_libraries(${target} PRIVATE setopt_objects)
    endif()
endfunction()

# The same for tests, whose own code is not worth optimizing. Link options come before a target's own objects, so they
# mostly get the solver's copies of inline functions. Nothing but the time of a test run depends on that.
function(setopt_test_target target)
    target_link_libraries(${target} PRIVATE setopt_flags)
    target_compile_options(${target} PRIVATE ${SETOPT_QUICK_FLAGS})
    target_compile_definitions(${target} PRIVATE ${setopt_definitions})
    if(SETOPT_PRECOMPILE)
        target_link_options(${target} PRIVATE $<TARGET_OBJECTS:setopt_objects>)
        set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS $<TARGET_OBJECTS:setopt_objects>)
        add_dependencies(${target} setopt_objects)
    endif()
endfunction()
