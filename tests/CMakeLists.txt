find_package(Catch2 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
if(NOT SETOPT_BUILD_PROGRAM)
    list(FILTER sources EXCLUDE REGEX "^cli/")
endif()
add_executable(setopt_tests support/main.cpp ${sources})
target_compile_options(setopt_tests PRIVATE ${SETOPT_QUICK_FLAGS})
target_include_directories(setopt_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(setopt_tests PRIVATE Catch2::Catch2 nlohmann_json::nlohmann_json)
setopt_own_target(setopt_tests)

# Instantiating Eigen and the polyhedra costs more than the tests do, so they form only two translation units.
set_target_properties(setopt_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
    if(source MATCHES "^(cli|core|io|lp|model)/")
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP files_and_lps)
    else()
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP geometry)
    endif()
endforeach()

# Catch2 selects by a file's name, without its folder.
list(TRANSFORM sources REPLACE ".*/(.*)_test.cpp" "\\1" OUTPUT_VARIABLE topics)
list(REMOVE_DUPLICATES topics)
foreach(topic IN LISTS topics)
    add_test(NAME ${topic} COMMAND setopt_tests --filenames-as-tags "[#${topic}_test]~[terminal]")
    set_tests_properties(${topic} PROPERTIES LABELS unit FAIL_REGULAR_EXPRESSION "No test cases matched")
endforeach()

add_executable(release_1 compatibility/release_1.cpp)
target_link_libraries(release_1 PRIVATE nlohmann_json::nlohmann_json)
target_compile_options(release_1 PRIVATE ${SETOPT_QUICK_FLAGS})
setopt_own_target(release_1)
add_test(NAME release_1 COMMAND release_1)
set_tests_properties(release_1 PROPERTIES LABELS compatibility)

add_executable(benchmark_choose EXCLUDE_FROM_ALL benchmarks/choose.cpp)
target_link_libraries(benchmark_choose PRIVATE nlohmann_json::nlohmann_json)
target_compile_options(benchmark_choose PRIVATE ${SETOPT_QUICK_FLAGS})
setopt_own_target(benchmark_choose)

option(SETOPT_BUILD_FUZZERS "Build the libFuzzer targets (needs clang++)" OFF)
if(SETOPT_BUILD_FUZZERS)
    add_subdirectory(fuzz)
endif()

# Catch2 2 cannot skip a case, so one that needs a terminal says so itself, and runs apart from its file.
if(SETOPT_BUILD_PROGRAM)
    add_test(NAME terminal COMMAND setopt_tests "[terminal]")
    set_tests_properties(terminal PROPERTIES LABELS unit SKIP_REGULAR_EXPRESSION "skipped:")
endif()

set(routes add_subdirectory FetchContent)
if(SETOPT_INSTALL)
    list(APPEND routes find_package)
endif()
foreach(route IN LISTS routes)
    add_test(NAME consumer_${route} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/packaging/consume.sh ${route} ${PROJECT_BINARY_DIR})
    set_tests_properties(consumer_${route} PROPERTIES LABELS packaging ENVIRONMENT
                         "CXX=${CMAKE_CXX_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endforeach()
