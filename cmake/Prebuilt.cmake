# The solver and the verifier as a shared library, which spares the users of an installed package their compilation.

add_library(setopt_prebuilt SHARED include/setopt/separate.cpp include/setopt/compiled/verifier.cpp)
target_link_libraries(setopt_prebuilt PRIVATE setopt_portable_flags)
target_compile_options(setopt_prebuilt PRIVATE ${setopt_optimization})
# It works only with the headers of its own version.
set_target_properties(setopt_prebuilt PROPERTIES OUTPUT_NAME setopt SOVERSION ${PROJECT_VERSION})
# It calls its own copies of inline functions, and never those of a program, which may not be optimized.
include(CheckLinkerFlag)
check_linker_flag(CXX LINKER:-Bsymbolic-functions SETOPT_HAS_SYMBOLIC)
if(SETOPT_HAS_SYMBOLIC)
    target_link_options(setopt_prebuilt PRIVATE LINKER:-Bsymbolic-functions)
endif()

# A program can share objects with the library only if these macros are the same for both.
set(macros __GNUC__ __clang_major__ __SANITIZE_ADDRESS__ __SANITIZE_THREAD__
           _GLIBCXX_RELEASE _GLIBCXX_USE_CXX11_ABI _GLIBCXX_DEBUG _LIBCPP_VERSION _LIBCPP_ABI_VERSION
           EIGEN_WORLD_VERSION EIGEN_MAJOR_VERSION EIGEN_MINOR_VERSION EIGEN_DEFAULT_TO_ROW_MAJOR
           EIGEN_DEFAULT_ALIGN_BYTES EIGEN_MAX_ALIGN_BYTES EIGEN_MAX_STATIC_ALIGN_BYTES EIGEN_MALLOC_ALREADY_ALIGNED)
set(probe "#include <Eigen/Core>\n")
foreach(name IN LISTS macros)
    string(APPEND probe "#ifdef ${name}\ncondition: \"${name}\" == ${name} + 0\n"
                        "#else\ncondition: !defined(\"${name}\")\n#endif\n")
endforeach()
file(WRITE ${PROJECT_BINARY_DIR}/probe.cpp "${probe}")
string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
separate_arguments(flags NATIVE_COMMAND "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}")
get_target_property(eigen Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
list(TRANSFORM eigen PREPEND -I)
execute_process(COMMAND ${CMAKE_CXX_COMPILER} ${flags} -std=c++20 ${eigen} -E -P ${PROJECT_BINARY_DIR}/probe.cpp
                OUTPUT_VARIABLE expanded COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\ncondition: [^\n]*" conditions "${expanded}")
list(TRANSFORM conditions REPLACE "\ncondition: |\"| \\+ 0" "")
list(JOIN conditions " && \\\n    " conditions)
set(header ${PROJECT_BINARY_DIR}/include/setopt/compiled/detail/prebuilt.hpp)
configure_file(${CMAKE_CURRENT_LIST_DIR}/prebuilt.hpp.in ${header} @ONLY)
# The header then confirms that it describes the library.
target_compile_options(setopt_prebuilt PRIVATE -include${header})

# Optional, so that the headers can be installed without a build.
install(TARGETS setopt_prebuilt LIBRARY OPTIONAL NAMELINK_SKIP)
install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/setopt/compiled/detail)
file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_DATADIR}/cmake/setopt ${CMAKE_INSTALL_FULL_LIBDIR})
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/$<CONFIG>/PrebuiltPath.cmake CONTENT
     "set(setopt_prebuilt \${CMAKE_CURRENT_LIST_DIR}/${libraries}/$<TARGET_FILE_NAME:setopt_prebuilt>)\n")
install(FILES ${PROJECT_BINARY_DIR}/$<CONFIG>/PrebuiltPath.cmake DESTINATION ${package_dir})
