find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

# The solver comes optimized from the precompiled templates, so the tests' own code can be compiled quickly.
set(SETOPT_TEST_FLAGS -O0 CACHE STRING "Compiler flags for the tests' own code")

add_library(setopt_test_main STATIC support/main.cpp)
target_compile_features(setopt_test_main PUBLIC cxx_std_20)
target_compile_options(setopt_test_main PUBLIC ${SETOPT_TEST_FLAGS})
target_include_directories(setopt_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(setopt_test_main PUBLIC Catch2::Catch2 nlohmann_json::nlohmann_json)

# The files FOLDER/*_test.cpp become one translation unit, and the target test_FOLDER.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
if(NOT SETOPT_BUILD_PROGRAM)
    list(REMOVE_ITEM folders cli)
endif()
foreach(folder IN LISTS folders)
    set(members ${sources})
    list(FILTER members INCLUDE REGEX "^${folder}/")
    add_executable(test_${folder} ${members})
    set_target_properties(test_${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(test_${folder} PRIVATE setopt_test_main)
    setopt_own_target(test_${folder})
    add_test(NAME ${folder} COMMAND test_${folder})
    set_tests_properties(${folder} PROPERTIES LABELS unit)
endforeach()

option(SETOPT_BUILD_FUZZERS "Build the libFuzzer targets (needs clang++)" OFF)
if(SETOPT_BUILD_FUZZERS)
    add_subdirectory(fuzz)
endif()
