cmake_minimum_required(VERSION 3.22)
project(setopt VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Polyhedral convex set optimization and vector linear programming")

option(SETOPT_BUILD_PROGRAM "Build the setopt program (needs CLI11 and nlohmann-json)" ${PROJECT_IS_TOP_LEVEL})
option(SETOPT_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(SETOPT_BUILD_TESTS "Build the tests (needs Catch2 and nlohmann-json)" ${PROJECT_IS_TOP_LEVEL})
option(SETOPT_INSTALL "Offer the install and package targets" ${PROJECT_IS_TOP_LEVEL})
option(SETOPT_BUILD_LIBRARY "Install the solver prebuilt, beside the headers" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
if(setopt_missing)
    message(FATAL_ERROR "${setopt_missing}")
endif()

if(PROJECT_IS_TOP_LEVEL AND setopt_HAS_HIGHS)
    message(STATUS "Found HiGHS ${highs_VERSION}: ${highs_DIR}")
    # It is seldom where the loader looks.
    set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

add_library(setopt INTERFACE)
add_library(setopt::setopt ALIAS setopt)
target_compile_features(setopt INTERFACE cxx_std_20)
target_include_directories(setopt INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(setopt INTERFACE Eigen3::Eigen setopt::glpk setopt::cddgmp setopt::gmpxx setopt::gzip
                                       setopt::highs Threads::Threads)

# The source is compiled within the user's target, so that both have the same flags.
function(setopt_source_target name source definition base)
    add_library(setopt_${name} INTERFACE)
    target_link_libraries(setopt_${name} INTERFACE ${base})
    target_compile_definitions(setopt_${name} INTERFACE ${definition})
    target_sources(setopt_${name} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include/setopt/${source}>
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/setopt/${source}>)
endfunction()
setopt_source_target(compiled separate.cpp SETOPT_COMPILED setopt)
setopt_source_target(verifier compiled/verifier.cpp SETOPT_COMPILED_VERIFIER setopt_compiled)
# Another name for setopt::compiled.
add_library(setopt_separate INTERFACE)
target_link_libraries(setopt_separate INTERFACE setopt_compiled)
foreach(name compiled separate verifier)
    add_library(setopt::${name} ALIAS setopt_${name})
    set_target_properties(setopt_${name} PROPERTIES EXPORT_NAME ${name})
endforeach()

if(SETOPT_BUILD_PROGRAM OR SETOPT_BUILD_EXAMPLES OR SETOPT_BUILD_TESTS OR SETOPT_BUILD_LIBRARY)
    include(cmake/OwnTargets.cmake)
    enable_testing()
endif()
if(SETOPT_BUILD_EXAMPLES)
    add_subdirectory(examples)
endif()
if(SETOPT_BUILD_TESTS)
    add_subdirectory(tests)
endif()
if(SETOPT_BUILD_PROGRAM)
    add_subdirectory(examples/cli)
endif()
if(SETOPT_INSTALL)
    include(cmake/Install.cmake)
endif()
