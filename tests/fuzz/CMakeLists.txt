# libFuzzer targets; docs/formats.md says how to run them.

foreach(name problem polyhedron result)
    add_executable(fuzz_${name} ${name}_fuzzer.cpp)
    target_link_libraries(fuzz_${name} PRIVATE setopt_flags nlohmann_json::nlohmann_json)
    target_compile_options(fuzz_${name} PRIVATE -O1 -UNDEBUG -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer,address,undefined)
endforeach()
