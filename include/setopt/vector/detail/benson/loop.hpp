#pragma once

// Benson's loop. An approximation of the image is a polyhedron in double description, which is a cone with one more
// dimension. Each ray of that cone is put to one LP, which either accepts it or gives a cut that removes it:
//
//                  a ray is     a cut is                  see
//     primal       a vertex     a supporting halfspace    outer_approximation.hpp
//     dual         a facet      a point of the image      inner_approximation.hpp
//
// A cut makes new rays. When none is left open, the approximation is the image. It ends since each cut is a face of the
// image, and there are finitely many.

#include <setopt/vector/detail/benson/open_rays.hpp>

namespace setopt::detail {

template <Number Scalar>
void benson(Approximation<Scalar>& approximation, Oracle<Scalar>& oracle) {
    with_open_rays(approximation, oracle, [&](OpenRays<Scalar>& rays, Oracle<Scalar>& own) {
        const auto separate = approximation.separator(own);
        while (const Vector<Scalar>* ray = rays.next()) {
            rays.cut_off_or_accept(separate(*ray));
        }
    });
}

} // namespace setopt::detail
