find_package(CLI11 2 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(nlohmann_json 3 REQUIRED)

# Parsing the command line needs neither the solver's templates nor the optimizer's time.
add_library(setopt_request STATIC request.cpp)
target_link_libraries(setopt_request PRIVATE setopt_flags CLI11::CLI11)
target_compile_definitions(setopt_request PRIVATE SETOPT_VERSION="${PROJECT_VERSION}")
target_compile_options(setopt_request PRIVATE -O0)

add_executable(setopt_program main.cpp)
target_link_libraries(setopt_program PRIVATE setopt_request nlohmann_json::nlohmann_json)
target_compile_options(setopt_program PRIVATE $<$<CONFIG:Release>:-O2>)
setopt_own_target(setopt_program)
set_target_properties(setopt_program PROPERTIES OUTPUT_NAME setopt RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Loading the shared C++ runtime is a noticeable part of a short run. The sanitizers need it, though.
include(CheckLinkerFlag)
check_linker_flag(CXX "-static-libstdc++;-static-libgcc" SETOPT_HAS_STATIC_RUNTIME)
if(SETOPT_HAS_STATIC_RUNTIME AND NOT CMAKE_CXX_FLAGS MATCHES "sanitize")
    target_link_options(setopt_program PRIVATE -static-libstdc++ -static-libgcc)
endif()

if(TARGET setopt_tests)
    target_compile_definitions(setopt_tests PRIVATE SETOPT_PROGRAM_DIR="$<TARGET_FILE_DIR:setopt_program>")
    add_dependencies(setopt_tests setopt_program)
endif()
