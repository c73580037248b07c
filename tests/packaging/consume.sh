#!/usr/bin/env bash
# Builds and runs a separate project that gets setopt by one route. $CXX chooses its compiler.
#
# usage: consume.sh add_subdirectory | FetchContent
#        consume.sh find_package BUILD_FOLDER    from `cmake --install`; with the prebuilt library
#        consume.sh cpack BUILD_FOLDER           from the .deb, whose files the tarball must hold too; with setopt::compiled
#        consume.sh highs BUILD_FOLDER           from `cmake --install`; with the HiGHS that $highs_ROOT names
set -euo pipefail
route=$1
here=$(cd "$(dirname "$0")" && pwd)
origin=$(cd "$here/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

case $route in
find_package)
    # An installed package must work after a move.
    cmake --install "$2" --prefix "$scratch/staged" >/dev/null
    mv "$scratch/staged" "$scratch/usr"
    compiled=ON
    prebuilt=$(find "$scratch/usr" -name 'libsetopt.*')
    ;;
highs)
    cmake --install "$2" --prefix "$scratch/usr" >/dev/null
    route=find_package
    compiled=ON
    main=with_highs.cpp
    ;;
cpack)
    cpack --config "$2/CPackConfig.cmake" -B "$scratch/packages"
    dpkg-deb --extract "$scratch"/packages/*.deb "$scratch"
    mkdir "$scratch/tarball"
    tar -xf "$scratch"/packages/*.tar.gz -C "$scratch/tarball" --strip-components 1
    diff -r "$scratch/usr" "$scratch/tarball"
    "$scratch/usr/bin/setopt" solve "$scratch/usr/share/doc/setopt/examples/problems/paper-1.json"
    test -x "$scratch/usr/bin/setopt-explore"
    route=find_package
    compiled=ON
    ;;
FetchContent)
    # A repository of the files as they are now, committed or not.
    mkdir "$scratch/repository"
    cp -R "$origin"/{CMakeLists.txt,cmake,include} "$scratch/repository"
    origin=$scratch/repository
    git -C "$origin" init -q --initial-branch release
    git -C "$origin" add .
    git -C "$origin" -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm release
    ;;
esac

cmake -S "$here/consumer" -B "$scratch/build" --no-warn-unused-cli -DROUTE="$route" -DORIGIN="$origin" \
    -DCMAKE_PREFIX_PATH="$scratch/usr" -DCOMPILED="${compiled:-OFF}" -DMAIN="${main:-main.cpp}" \
    -DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,CLI11,nlohmann_json}=ON
cmake --build "$scratch/build"
"$scratch/build/consumer"

if [[ -n ${prebuilt:-} ]]; then
    # The solver comes from the library.
    grep -q ' U .*solve_set' <(nm "$scratch/build/consumer")
    # One file whose Eigen aligns memory otherwise must not link.
    cmake "$scratch/build" -DMAIN_DEFINITION=EIGEN_MAX_ALIGN_BYTES=128
    grep -q 'give_all_files_its_flags' <(cmake --build "$scratch/build" 2>&1)
fi
