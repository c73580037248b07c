// The solver against a trial of every choice of the integers. SETOPT_ENUMERATION_CASES sets the number of seeds, and
// SETOPT_FIRST_SEED the first.

#include "support/agreement.hpp"
#include "support/case_count.hpp"
#include "support/enumerable_problems.hpp"

#include <numeric>
#include <set>
#include <valarray>

namespace enumeration_tests {

using namespace setopt;
using detail::rows::stack;
using support::EnumerableProblem;
using support::EnumeratedSlice;
using Exact = Matrix<Rational>;
using Set = Polyhedron<Rational>;
using Point = std::valarray<double>;

template <class Derived>
std::vector<Point> points_of(const Eigen::MatrixBase<Derived>& rows) {
    std::vector<Point> points(static_cast<std::size_t>(rows.rows()), Point(rows.cols()));
    for (Index k = 0; k < rows.size(); ++k) {
        points[k / rows.cols()][k % rows.cols()] = detail::approximate(rows(k / rows.cols(), k % rows.cols()));
    }
    return points;
}

template <class Scalar>
Exact rows_from(const std::vector<Vector<Scalar>>& items, Index q) {
    Exact rows(std::ssize(items), q);
    for (Index k = 0; k < rows.size(); ++k) {
        rows(k / q, k % q) = Rational(items[k / q](k % q));
    }
    return rows;
}

/// The problems' numbers are so simple that doubles tell what lies on a facet. The last digits are left to `verify`.
bool holds(const std::vector<Point>& facets, const Point& y) {
    for (const Point& facet : facets) {
        if (std::inner_product(std::begin(y), std::end(y), std::begin(facet), 1e-8) < facet[y.size()]) {
            return false;
        }
    }
    return true;
}

bool any_holds(const std::vector<std::vector<Point>>& sets, const Point& y) {
    return std::any_of(sets.begin(), sets.end(), [&](const std::vector<Point>& facets) { return holds(facets, y); });
}

/// All that enumeration knows of one problem.
class Truth {
public:
    Truth(const EnumerableProblem& problem, bool is_pure)
        : problem_(problem), is_pure_(is_pure), q_(problem.exact.P.rows()), slices_(support::all_slices(problem)),
          sign_(problem.exact.sense == Sense::min ? 1 : -1),
          cone_(detail::ordering_cone(problem.exact).generators().transpose() * sign_) {
        Exact points(0, q_);
        Exact rays(0, q_);
        for (const EnumeratedSlice& slice : slices_) {
            facets_.push_back(points_of(slice.image.facets()));
            points = stack(points, slice.image.vertices());
            rays = detail::rows::with_both_senses(slice.image.directions(), slice.image.lines());
        }
        hull_ = Set::from_generators(points, rays);
    }

    [[nodiscard]] Status vector_status() const {
        if (slices_.empty()) {
            return Status::infeasible;
        }
        for (Index k = 0; k < cone_.rows(); ++k) {
            if (recedes(-cone_.row(k).transpose())) {
                return Status::no_solution;
            }
        }
        return Status::solved;
    }

    [[nodiscard]] Status set_status() const {
        const bool is_bounded = hull_.lines().rows() == 0 && hull_.directions().rows() == cone_.rows() &&
                                Set::from_generators(hull_.vertices(), cone_) == hull_;
        return slices_.empty() ? Status::infeasible : is_bounded ? Status::solved : Status::unbounded;
    }

    template <class Scalar>
    void check(const Result<Scalar>& result, const Options& options) const {
        if (result.status != Status::solved && result.status != Status::no_solution) {
            return;
        }
        const bool is_whole = options.epsilon == 0 && options.relative_epsilon == 0;
        CHECK((is_whole ? support::agree(result.image, hull_) : support::lies_in(result.image, hull_, 1e-9)));
        if (result.status == Status::solved) {
            REQUIRE(result.front.has_value() != options.supported);
        }
        if (result.status == Status::solved && result.front) {
            check_front(result, is_whole);
        }
    }

    /// For decisions that are just the integer columns.
    template <class Scalar>
    void check_minimal(const Vector<Scalar>& x) const {
        const Set& value = slice_at(x).image;
        for (const EnumeratedSlice& other : slices_) {
            CHECK((!other.image.contains(value) || value.contains(other.image)));
        }
    }

private:
    [[nodiscard]] bool recedes(const Vector<Rational>& direction) const {
        const Exact& facets = hull_.facets();
        return facets.rows() == 0 || (facets.leftCols(q_) * direction).minCoeff() >= 0;
    }

    template <class Scalar>
    [[nodiscard]] const EnumeratedSlice& slice_at(const Vector<Scalar>& x) const {
        const auto found = std::ranges::find_if(slices_, [&](const EnumeratedSlice& slice) {
            return std::ranges::all_of(detail::first_indices(problem_.discrete), [&](Index j) {
                const Bounds<Rational>& part = slice.columns[j];
                const Rational room(part.is_fixed() ? 0 : 1e-12);
                return *part.lower - room <= Rational(x(j)) && Rational(x(j)) <= *part.upper + room;
            });
        });
        REQUIRE(found != slices_.end());
        return *found;
    }

    [[nodiscard]] bool is_dominated(const Point& y) const {
        return std::ranges::any_of(points_of(cone_),
                                   [&](const Point& ray) { return any_holds(facets_, y - 1e-4 * ray); });
    }

    template <class Scalar>
    void check_front(const Result<Scalar>& result, bool is_whole) const {
        const bool is_cut = is_pure_ || q_ == 2;
        std::vector<std::vector<Point>> pieces;
        for (const Piece<Scalar>& piece : *result.front) {
            CAPTURE(piece.vertices.front());
            const Exact exact = rows_from(piece.vertices, q_);
            const std::vector<Point> vertices = points_of(exact);
            CHECK(std::ranges::any_of(facets_, [&](const std::vector<Point>& facets) {
                return std::ranges::all_of(vertices, [&](const Point& y) { return holds(facets, y); });
            }));
            for (std::size_t i = 0; i < vertices.size(); ++i) {
                CHECK(holds(points_of(slice_at<Scalar>(piece.points[i].toDense()).image.facets()), vertices[i]));
                CHECK((!is_cut || piece.dominated[i] == is_dominated(vertices[i])));
                CHECK_FALSE((is_cut && is_whole && i > 0 && is_dominated((vertices[i - 1] + vertices[i]) / 2)));
            }
            pieces.push_back(
                points_of(Set::from_generators(exact, stack(cone_, rows_from(piece.directions, q_))).facets()));
        }

        const Point shift =
            points_of(result.c.transpose()).front() * detail::approximate(Rational(result.epsilon) * sign_);
        for (const EnumeratedSlice& slice : slices_) {
            CAPTURE(slice.image.vertices());
            CHECK(std::ranges::all_of(samples_of(slice.image),
                                      [&](const Point& y) { return any_holds(pieces, y + shift); }));
        }
    }

    /// The vertices, a point between each two, and one along each direction.
    static std::vector<Point> samples_of(const Set& set) {
        const std::vector<Point> vertices = points_of(set.vertices());
        std::vector<Point> samples;
        for (std::size_t i = 0; i < vertices.size(); ++i) {
            for (std::size_t k = 0; k <= i; ++k) {
                samples.emplace_back((2 * vertices[i] + vertices[k]) / 3);
            }
        }
        for (const Point& ray : points_of(detail::rows::with_both_senses(set.directions(), set.lines()))) {
            samples.emplace_back(vertices.front() + 100 * ray);
        }
        return samples;
    }

    const EnumerableProblem& problem_;
    bool is_pure_;
    Index q_;
    std::vector<EnumeratedSlice> slices_;
    std::vector<std::vector<Point>> facets_; ///< of each slice
    Rational sign_;
    Exact cone_;
    Set hull_;
};

Options options_for(std::uint64_t seed) {
    support::Dice dice(~seed);
    Options options;
    const int kind = dice.between(0, 9);
    options.supported = kind == 0;
    options.epsilon = kind == 1 ? dice.between(1, 8) / 4.0 : 0;
    options.relative_epsilon = kind == 2 ? 0.125 : 0;
    options.threads = dice.one_in(8) ? 2 : 1;
    return options;
}

template <class Scalar>
void check_vector_problem(const EnumerableProblem& given, const Truth& truth, std::uint64_t seed) {
    CAPTURE(detail::is_exact<Scalar>);
    const VectorProblem<Scalar> problem = given.in<Scalar>();
    const Options options = options_for(seed);
    CAPTURE(options.supported, options.epsilon, options.relative_epsilon);
    const VectorResult<Scalar> result = solve(problem, options);
    CHECK(result.status == truth.vector_status());
    truth.check(result, options);
    support::check_verified(problem, result);
}

template <class Scalar>
void check_set_problem(const EnumerableProblem& given, const Truth& truth, std::uint64_t seed) {
    CAPTURE(detail::is_exact<Scalar>);
    const Index decisions = given.discrete + (seed % 3 == 0 && given.exact.P.cols() > given.discrete + 1 ? 1 : 0);
    const SetProblem<Scalar> problem(given.in<Scalar>(), detail::first_indices(decisions));
    Options options = options_for(seed);
    options.minimality_gap = seed % 7 == 0 ? 0.05 : 0;
    CAPTURE(decisions, options.supported, options.epsilon, options.relative_epsilon, options.minimality_gap);
    const SetResult<Scalar> result = solve(problem, options);
    CHECK(result.status == truth.set_status());
    truth.check(result, options);
    const std::vector<Kind>& kinds = given.exact.constraints.kinds;
    if (decisions == given.discrete && options.minimality_gap == 0 &&
        std::ranges::count(kinds, Kind::semi_continuous) == 0) {
        for (const Minimizer<Scalar>& item : result.minimizers) {
            truth.check_minimal(item.x);
        }
        for (const Piece<Scalar>& piece : result.front.value_or(std::vector<Piece<Scalar>>())) {
            truth.check_minimal<Scalar>(piece.points.front().toDense());
        }
    }
    support::check_verified(problem, result);
}

/// Calls `check(problem, truth, seed)`, and returns the statuses that it has met as vector problems.
template <class Check>
std::set<Status> for_each_case(bool is_pure, bool has_free_decisions, std::uint64_t usual, Check check) {
    std::set<Status> seen;
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    for (std::uint64_t seed = first; seed < first + case_count("SETOPT_ENUMERATION_CASES", usual); ++seed) {
        CAPTURE(seed);
        EnumerableProblem problem = support::enumerable_problem(seed, is_pure);
        if (has_free_decisions && seed % 2 == 0) {
            // Then many decisions reach the same vertex.
            problem.exact.P.leftCols(problem.discrete).setZero();
        }
        INFO(problem.text());
        const Truth truth(problem, is_pure);
        seen.insert(truth.vector_status());
        CHECK_NOTHROW(check(problem, truth, seed));
    }
    return seen;
}

void check_both_scalars(const EnumerableProblem& problem, const Truth& truth, std::uint64_t seed) {
    check_vector_problem<double>(problem, truth, seed);
    check_vector_problem<Rational>(problem, truth, seed);
}

TEST_CASE("Pure integer fronts are those that enumeration finds") {
    CHECK(for_each_case(true, false, 30, check_both_scalars).contains(Status::solved));
}

TEST_CASE("Mixed integer fronts are those that enumeration finds") {
    CHECK(for_each_case(false, false, 14, check_both_scalars).contains(Status::solved));
}

TEST_CASE("A slice with very degenerate vertices is compared with the others") {
    const VectorProblem<> problem = support::enumerable_problem(5081, false).in<double>();
    const VectorResult<> result = solve(problem);
    REQUIRE(result.status == Status::solved);
    CHECK(
        support::agree(result.image, solve(support::enumerable_problem(5081, false).exact, {.supported = true}).image));
}

TEST_CASE("Rivals are sought in rationals where the front is") {
    // Rounding leaves a trace of a column in one of this cone's criteria.
    EnumerableProblem given = support::enumerable_problem(10970, false);
    given.exact.P.leftCols(given.discrete).setZero();
    const SetProblem<> problem(given.in<double>(), detail::first_indices(given.discrete));
    support::check_verified(problem, solve(problem));
}

TEST_CASE("A big M is cut down where only a row bounds its integer") {
    const EnumerableProblem given = support::enumerable_problem(21185, false);
    CHECK(support::agree(solve(given.in<double>()).image, solve(given.exact).image));
}

TEST_CASE("Integer decisions are minimizers among all that enumeration finds") {
    const auto check = [](const EnumerableProblem& problem, const Truth& truth, std::uint64_t seed) {
        check_set_problem<double>(problem, truth, seed);
        check_set_problem<Rational>(problem, truth, seed);
    };
    CHECK(for_each_case(false, true, 14, check).contains(Status::solved));
}

TEST_CASE("Models without a front get their status") {
    std::set<Status> seen;
    for (std::uint64_t seed = 0; seed < 150 && seen.size() < 2; ++seed) {
        CAPTURE(seed);
        const EnumerableProblem problem = support::enumerable_problem(seed, false);
        if (const Truth truth(problem, false); truth.vector_status() != Status::solved) {
            seen.insert(truth.vector_status());
            check_both_scalars(problem, truth, seed);
            check_set_problem<double>(problem, truth, seed);
        }
    }
    CHECK(seen == std::set{Status::infeasible, Status::no_solution});
}

/// One of four changes that are hard on doubles.
void make_wide(VectorProblem<Rational>& problem, Index discrete, std::uint64_t seed) {
    support::Dice dice(seed + 1);
    const Rational large = dice.one_in(2) ? 10'000 : 10'000'000;
    Constraints<Rational>& given = problem.constraints;
    const Index j = dice.between(0, static_cast<int>(problem.P.cols()) - 1);
    const Index i = dice.between(0, static_cast<int>(problem.P.rows()) - 1);
    const auto move = [](Bounds<Rational>& bounds, const Rational& factor, const Rational& shift) {
        bounds = detail::converted(bounds, [&](const Rational& bound) { return bound * factor + shift; });
    };
    if (seed % 4 == 0) {
        problem.P.row(i) *= dice.one_in(2) ? large : 1 / large;
    } else if (seed % 4 == 1) {
        problem.P(i, j % discrete) += large;
    } else if (seed % 4 == 2 && (j >= discrete || given.kind(j) == Kind::integer)) {
        move(given.columns[j], 1, large);
        for (SparseMatrix<Rational>::InnerIterator entry(given.B, j); entry; ++entry) {
            move(given.rows[entry.row()], 1, entry.value() * large);
        }
    } else if (j >= discrete || given.kind(j) == Kind::semi_continuous) {
        const Rational factor = dice.one_in(2) ? large : 1 / large;
        move(given.columns[j], factor, 0);
        problem.P.col(j) /= factor;
        for (SparseMatrix<Rational>::InnerIterator entry(given.B, j); entry; ++entry) {
            entry.valueRef() /= factor;
        }
    }
}

TEST_CASE("Integer fronts in doubles are verified, whatever the sizes of the numbers") {
    const bool is_pure = GENERATE(true, false);
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    for (std::uint64_t seed = first; seed < first + case_count("SETOPT_ENUMERATION_CASES", 19); ++seed) {
        CAPTURE(is_pure, seed);
        EnumerableProblem given = support::enumerable_problem(seed, is_pure);
        make_wide(given.exact, given.discrete, seed);
        INFO(given.text());
        const VectorProblem<double> problem = given.in<double>();
        const Options options = options_for(seed);
        CAPTURE(options.supported, options.epsilon, options.relative_epsilon);
        CHECK_NOTHROW(support::check_verified(problem, solve(problem, options)));
    }
}

/// Dropping a piece loses an outcome, since none is spare.
template <class Scalar>
void check_damage_refuted(const VectorProblem<Scalar>& problem, support::Dice& dice) {
    const VectorResult<Scalar> right = solve(problem);
    if (right.status != Status::solved) {
        return;
    }
    const int k = dice.between(0, static_cast<int>(right.front->size()) - 1);
    VectorResult<Scalar> wrong = right;
    wrong.front->erase(wrong.front->begin() + k);
    CHECK(verify(problem, wrong).refuted == Claim::front);
    wrong = right;
    wrong.front->push_back((*right.front)[k]);
    CHECK(verify(problem, wrong).refuted == Claim::minimality);
    wrong = right;
    (*wrong.front)[k].dominated.back().flip();
    // In space, a dominated vertex need not be marked.
    CHECK(((problem.P.rows() > 2 && !(*wrong.front)[k].dominated.back()) || !verify(problem, wrong)));
    CHECK(verify(problem, VectorResult<Scalar>()).refuted == Claim::status);
}

TEST_CASE("The verifier refutes damaged integer fronts") {
    const bool is_pure = GENERATE(true, false);
    const std::uint64_t first = case_count("SETOPT_FIRST_SEED", 0);
    for (std::uint64_t seed = first; seed < first + case_count("SETOPT_ENUMERATION_CASES", 8); ++seed) {
        CAPTURE(is_pure, seed);
        support::Dice dice(seed);
        const EnumerableProblem given = support::enumerable_problem(seed, is_pure);
        INFO(given.text());
        CHECK_NOTHROW(seed % 2 == 0 ? check_damage_refuted(given.in<double>(), dice)
                                    : check_damage_refuted(given.exact, dice));
    }
}

} // namespace enumeration_tests
