#include "support/catch.hpp"
#include "support/random_problems.hpp"

#include <setopt/enumeration/incremental.hpp>

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <vector>

namespace edge_tests {

using namespace setopt;

constexpr int cut_count = 96;
using Cuts = std::bitset<cut_count>;

/// The first ray lies on nearly all cuts. Every fifth has all but one of an earlier ray's.
std::vector<Cuts> random_face(std::size_t members, support::Dice& dice) {
    std::vector<Cuts> face(members);
    for (std::size_t member = 0; member < members; ++member) {
        const bool is_copy = member % 5 == 4;
        for (int cut = 0; cut < cut_count; ++cut) {
            face[member][cut] = member == 0 ? cut % 16 != 0 : !is_copy && dice.one_in(5);
        }
        if (is_copy) {
            face[member] = face[dice.between(1, static_cast<int>(member) - 1)];
            face[member].reset(dice.between(0, cut_count - 1));
        }
    }
    return face;
}

std::vector<int> neighbours_by_definition(const std::vector<Cuts>& face, int member, std::size_t least_shared) {
    const auto shared = [&](int other) { return other == member ? Cuts() : face[member] & face[other]; };
    std::vector<int> found;
    for (int other = 0; other < std::ssize(face); ++other) {
        const Cuts own = shared(other);
        bool is_maximal = own.count() >= least_shared;
        for (int rival = 0; rival < std::ssize(face) && is_maximal; ++rival) {
            is_maximal = (own & face[rival]) != own || shared(rival) == own || rival == member;
        }
        if (is_maximal) {
            found.push_back(other);
        }
    }
    std::ranges::stable_sort(found, std::greater(), [&](int other) { return shared(other).count(); });
    return found;
}

TEMPLATE_TEST_CASE_SIG("a ray's neighbours share maximal sets of cuts, however many it has", "",
                       ((std::size_t Words), Words), 1, 8) {
    detail::FaceIncidence<Words> incidence;
    detail::NeighbourFinder<Words> finder;
    std::size_t most = 0;
    for (const std::size_t members : {1300, 2, 64, 513}) {
        support::Dice dice(members);
        const std::vector<Cuts> face = random_face(members, dice);
        incidence.assign(members, cut_count, [&](std::size_t member) {
            std::vector<int> cuts;
            for (int cut = 0; cut < cut_count; ++cut) {
                if (face[member][cut]) {
                    cuts.push_back(cut);
                }
            }
            return cuts;
        });
        for (const int member : {0, 1, static_cast<int>(members) - 1}) {
            const auto least_shared = static_cast<std::size_t>(dice.between(1, 6));
            CAPTURE(members, member, least_shared);
            const std::vector<int>& found = finder.find(incidence, member, least_shared, nullptr);
            REQUIRE(found == neighbours_by_definition(face, member, least_shared));
            most = std::max(most, found.size());
        }
    }
    CHECK(most > 900); // so that the deferred ones fill more than a block
}

TEMPLATE_TEST_CASE("a cut through a ray with hundreds of edges finds the other rays on it", "", double, Rational) {
    // A pyramid over the polygon with the corners (k, k^2). Each cut passes through the apex and two corners.
    constexpr int half = 150;
    detail::DoubleDescription<TestType> cone(4, {});
    const auto cut_between = [&](int left, int right, int sense) {
        const Vector<Rational> h{{Rational(-left - right, half), 1, 0, Rational(left * right, half * half)}};
        const Rational height = h(1) / 2 + h(3);
        Vector<Rational> through_apex = h * Rational(sense);
        through_apex(2) = -height * Rational(sense);
        return cone.cut(through_apex.cast<TestType>(), {});
    };
    cone.cut(Vector<TestType>::Unit(4, 2), {});
    cut_between(-half, half, -1);
    for (int k = -half; k < half; ++k) {
        cut_between(k, k + 1, 1);
    }
    std::size_t corners = 2 * half + 1;
    REQUIRE(cone.ray_count() == corners + 1);
    for (int left = -half; left < 0; left += 5) {
        REQUIRE(cut_between(left, left + 4, 1));
        corners -= 3;
        REQUIRE(cone.ray_count() == corners + 1);
        const auto is_on_cut = [&](detail::RayId id) { return cone.incidence(id.slot).back() == cone.cut_count() - 1; };
        REQUIRE(std::ranges::count_if(cone.rays(), is_on_cut) == 3);
    }
}

} // namespace edge_tests
