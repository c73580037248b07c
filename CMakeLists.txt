cmake_minimum_required(VERSION 3.22)
project(setopt VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Polyhedral convex set optimization and vector linear programming")

option(SETOPT_BUILD_PROGRAM "Build the setopt program (needs CLI11 and nlohmann-json)" ${PROJECT_IS_TOP_LEVEL})
option(SETOPT_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(SETOPT_BUILD_TESTS "Build the tests (needs Catch2 and nlohmann-json)" ${PROJECT_IS_TOP_LEVEL})
option(SETOPT_INSTALL "Offer the install and package targets" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
if(setopt_missing)
    message(FATAL_ERROR "${setopt_missing}")
endif()

add_library(setopt INTERFACE)
add_library(setopt::setopt ALIAS setopt)
target_compile_features(setopt INTERFACE cxx_std_20)
target_include_directories(setopt INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(setopt INTERFACE Eigen3::Eigen setopt::glpk setopt::cddgmp setopt::gmpxx setopt::gzip
                                       Threads::Threads)

# The sources are compiled within the user's target, so that both have the same flags.
add_library(setopt_compiled INTERFACE)
target_link_libraries(setopt_compiled INTERFACE setopt)
target_compile_definitions(setopt_compiled INTERFACE SETOPT_COMPILED)
foreach(part backends doubles rationals verifier)
    target_sources(setopt_compiled INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include/setopt/compiled/${part}.cpp>
                   $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/setopt/compiled/${part}.cpp>)
endforeach()
# Another name for it.
add_library(setopt_separate INTERFACE)
target_link_libraries(setopt_separate INTERFACE setopt_compiled)
foreach(name compiled separate)
    add_library(setopt::${name} ALIAS setopt_${name})
    set_target_properties(setopt_${name} PROPERTIES EXPORT_NAME ${name})
endforeach()

if(SETOPT_BUILD_PROGRAM OR SETOPT_BUILD_EXAMPLES OR SETOPT_BUILD_TESTS)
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
