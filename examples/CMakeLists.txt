# Builds examples/NAME.cpp, and has ctest look for `expected` in its output.
function(setopt_example name expected)
    add_executable(${name} ${name}.cpp)
    if(name STREQUAL power_plants)
        # The demo takes the headers alone, so that its answer does not wait for the optimizer.
        target_link_libraries(${name} PRIVATE setopt_flags)
    else()
        setopt_own_target(${name})
    endif()
    target_compile_options(${name} PRIVATE ${SETOPT_QUICK_FLAGS})
    add_test(NAME example_${name} COMMAND ${name})
    set_tests_properties(example_${name} PROPERTIES LABELS example PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

setopt_example(paper_1 "has 4 vertices.*of the image, but .* is better")
setopt_example(paper_2 "Minimizer 0, -1\nMinimizer 0, 1\n.*solution true, pre-solution false")
setopt_example(power_plants "have 8 corners.*within reach, build.*No capacities reach both")
setopt_example(risk_measure "[1-9][0-9]* hedges form a solution")
setopt_example(own_lp_policy "2 minimizers, from [1-9][0-9]* LPs")
