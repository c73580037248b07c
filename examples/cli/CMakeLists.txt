find_package(CLI11 2 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

add_library(setopt_commands STATIC program.cpp request.cpp explore/page.cpp page_bytes.inc)
target_link_libraries(setopt_commands PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(setopt_commands PRIVATE SETOPT_VERSION="${PROJECT_VERSION}")
target_include_directories(setopt_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
setopt_own_target(setopt_commands)

file(GLOB page_sources CONFIGURE_DEPENDS explore/page/*)
add_custom_command(OUTPUT page_bytes.inc DEPENDS ${page_sources} ${PROJECT_SOURCE_DIR}/cmake/EmbedPage.cmake
                   COMMAND ${CMAKE_COMMAND} -DOUTPUT=page_bytes.inc -P ${PROJECT_SOURCE_DIR}/cmake/EmbedPage.cmake)

function(setopt_executable target name source)
    add_executable(${target} ${source})
    target_link_libraries(${target} PRIVATE setopt_commands ${ARGN})
    setopt_own_target(${target})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    if(SETOPT_INSTALL AND target STREQUAL setopt_mpi)
        # The packages do not depend on MPI.
        install(TARGETS ${target} COMPONENT mpi EXCLUDE_FROM_ALL)
    elseif(SETOPT_INSTALL)
        install(TARGETS ${target})
    endif()
endfunction()

setopt_executable(setopt_program setopt main.cpp)

find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
    pkg_check_modules(httplib QUIET IMPORTED_TARGET cpp-httplib)
endif()
if(httplib_FOUND)
    setopt_executable(setopt_explore setopt-explore explore/main.cpp PkgConfig::httplib)
    add_dependencies(setopt_program setopt_explore)
else()
    message(WARNING "'setopt explore' is left out. It needs cpp-httplib (on Debian: libcpp-httplib-dev, pkgconf).")
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_FOUND)
    setopt_executable(setopt_mpi setopt-mpi mpi/main.cpp MPI::MPI_CXX)
endif()

# Loading the shared C++ runtime is a noticeable part of a short run. The sanitizers and HiGHS need it, though.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" SETOPT_HAS_STATIC_RUNTIME)
if(SETOPT_HAS_STATIC_RUNTIME AND NOT setopt_HAS_HIGHS AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
    target_link_options(setopt_program PRIVATE -static-libstdc++ -static-libgcc)
endif()

if(TARGET setopt_tests)
    target_compile_definitions(setopt_tests PRIVATE SETOPT_PROGRAM_DIR="$<TARGET_FILE_DIR:setopt_program>")
    add_dependencies(setopt_tests setopt_program)
endif()
