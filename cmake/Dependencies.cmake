# Finds what the headers need, for this build and for the installed package. Leaves a message in setopt_missing if
# something is absent.

set(setopt_missing "")

# Defines setopt::NAME from one header and some libraries.
function(setopt_find_dependency name header debian_package)
    if(TARGET setopt::${name})
        return()
    endif()
    find_path(SETOPT_${name}_INCLUDE_DIR ${header})
    set(libraries "")
    foreach(library IN LISTS ARGN)
        find_library(SETOPT_${library}_LIBRARY ${library})
        list(APPEND libraries ${SETOPT_${library}_LIBRARY})
    endforeach()
    if("${SETOPT_${name}_INCLUDE_DIR};${libraries}" MATCHES "NOTFOUND")
        set(setopt_missing "${setopt_missing}setopt needs ${name} (on Debian: ${debian_package}). " PARENT_SCOPE)
        return()
    endif()
    add_library(setopt::${name} INTERFACE IMPORTED)
    target_include_directories(setopt::${name} INTERFACE ${SETOPT_${name}_INCLUDE_DIR})
    target_link_libraries(setopt::${name} INTERFACE ${libraries})
endfunction()

find_package(Threads REQUIRED)
if(NOT TARGET Eigen3::Eigen)
    find_package(Eigen3 QUIET NO_MODULE)
endif()
if(NOT TARGET Eigen3::Eigen)
    set(setopt_missing "setopt needs Eigen 3.4 (on Debian: libeigen3-dev). ")
endif()
setopt_find_dependency(glpk glpk.h libglpk-dev glpk)
# Never libcdd as well: it exports the same names for another number type.
setopt_find_dependency(cddgmp cddlib/cdd.h libcdd-dev cddgmp)
setopt_find_dependency(gmpxx gmpxx.h libgmp-dev gmpxx gmp)

# Without zlib everything works but gzipped files.
find_package(ZLIB QUIET)
if(NOT TARGET setopt::gzip)
    add_library(setopt::gzip INTERFACE IMPORTED)
    if(ZLIB_FOUND)
        target_link_libraries(setopt::gzip INTERFACE ZLIB::ZLIB)
        target_compile_definitions(setopt::gzip INTERFACE SETOPT_WITH_ZLIB)
    endif()
endif()
