cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(ROUTE STREQUAL "find_package")
    find_package(setopt 1.0 REQUIRED)
    # Without this the installed headers would count as the system's, and their warnings would be hidden.
    set_target_properties(setopt::setopt PROPERTIES IMPORTED_NO_SYSTEM ON)
elseif(ROUTE STREQUAL "add_subdirectory")
    add_subdirectory(${ORIGIN} setopt)
else()
    include(FetchContent)
    FetchContent_Declare(setopt GIT_REPOSITORY file://${ORIGIN} GIT_TAG release)
    FetchContent_MakeAvailable(setopt)
endif()

foreach(property COMPILE_OPTIONS COMPILE_DEFINITIONS LINK_OPTIONS)
    get_target_property(forced setopt::setopt INTERFACE_${property})
    if(forced)
        message(FATAL_ERROR "setopt forces ${forced} on its users")
    endif()
endforeach()
if(CMAKE_BUILD_TYPE OR TARGET setopt_flags)
    message(FATAL_ERROR "setopt's own build reached a user's project")
endif()

add_executable(consumer ${MAIN})
set_source_files_properties(${MAIN} PROPERTIES COMPILE_DEFINITIONS "${MAIN_DEFINITION}")
target_link_libraries(consumer PRIVATE setopt::setopt)
if(COMPILED)
    # The two names are one library, which is compiled once.
    target_link_libraries(consumer PRIVATE setopt::compiled setopt::separate setopt::verifier)
endif()

target_compile_options(consumer PRIVATE -Wall -Wextra -Wpedantic -Werror)
