// .ine and .ext files: what is accepted must read back from both of its written forms.

#include "harness.hpp"

#include <setopt/io/polyhedron_file.hpp>

#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) { // NOLINT(*-identifier-naming)
    using setopt::Rational;
    using setopt::detail::parse_polyhedron;
    using setopt::io::Representation;
    fuzz::unless_refused([&] { return parse_polyhedron<double>(fuzz::source(data, size)); });
    const auto file = fuzz::unless_refused([&] { return parse_polyhedron<Rational>(fuzz::source(data, size)); });
    if (!file) {
        return 0;
    }
    for (const Representation representation : {Representation::inequalities, Representation::generators}) {
        std::stringstream stream;
        setopt::io::write_polyhedron(stream, file->polyhedron, representation);
        const setopt::Polyhedron<Rational> again = setopt::io::read_polyhedron<Rational>(stream).polyhedron;
        fuzz::require(again.facets().rows() == file->polyhedron.facets().rows());
        fuzz::require(again.vertices().rows() == file->polyhedron.vertices().rows());
        fuzz::require(again.lines().rows() == file->polyhedron.lines().rows());
    }
    return 0;
}
