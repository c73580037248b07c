if(CPACK_SETOPT_NATIVE)
    message(WARNING "The program in this package runs only on processors like this one. "
                    "Configure with -DSETOPT_NATIVE=OFF for a package to hand on.")
endif()
