include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
if(setopt_missing)
    set(setopt_FOUND FALSE)
    set(setopt_NOT_FOUND_MESSAGE "${setopt_missing}")
    return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/setoptTargets.cmake)

# With the prebuilt library, the sources of setopt::compiled are empty unless a target's flags do not fit it.
set(setopt_prebuilt "")
include(${CMAKE_CURRENT_LIST_DIR}/PrebuiltPath.cmake OPTIONAL)
option(SETOPT_USE_PREBUILT "Let setopt::compiled link the installed library, where the flags allow it" ON)
# A target that hides its symbols would not share the library's locks and exception types. A shared library keeps its
# own solver, which its users may call.
if(SETOPT_USE_PREBUILT AND EXISTS "${setopt_prebuilt}" AND NOT CMAKE_CXX_FLAGS MATCHES "-fvisibility=hidden")
    string(CONCAT setopt_may_use "$<NOT:$<OR:$<STREQUAL:$<TARGET_PROPERTY:CXX_VISIBILITY_PRESET>,hidden>,"
                                 "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,SHARED_LIBRARY>,"
                                 "$<IN_LIST:-fvisibility=hidden,$<TARGET_PROPERTY:COMPILE_OPTIONS>>>>")
    get_filename_component(setopt_prebuilt "${setopt_prebuilt}" ABSOLUTE)
    target_compile_definitions(setopt::compiled INTERFACE $<${setopt_may_use}:SETOPT_PREBUILT>)
    target_link_libraries(setopt::compiled INTERFACE "${setopt_prebuilt}")
endif()
