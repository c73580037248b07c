#pragma once

// A program in rationals that back ends of either number type are run on, and the check of their answers.

#include <setopt/lp/interface.hpp>

#include <optional>
#include <random>
#include <string>
#include <vector>

namespace lp_test {

using setopt::Index;
using setopt::Rational;
using setopt::lp::Status;
using Range = setopt::Bounds<Rational>;
using Row = std::vector<Rational>;

struct Model {
    std::vector<Row> A;
    std::vector<Range> rows;
    std::vector<Range> columns;
    Row cost;
};

template <class Scalar>
setopt::Bounds<Scalar> convert(const Range& range) {
    return {range.lower ? std::optional(Scalar(*range.lower)) : std::nullopt,
            range.upper ? std::optional(Scalar(*range.upper)) : std::nullopt};
}

template <class Scalar>
setopt::Vector<Scalar> convert(const Row& row) {
    setopt::Vector<Scalar> vector(std::ssize(row));
    for (Index j = 0; j < vector.size(); ++j) {
        vector[j] = Scalar(row[j]);
    }
    return vector;
}

template <class Scalar>
setopt::SparseVector<Scalar> sparse(const Row& row) {
    setopt::SparseVector<Scalar> vector(std::ssize(row));
    for (Index j = 0; j < vector.size(); ++j) {
        if (row[j] != 0) {
            vector.insertBack(j) = Scalar(row[j]);
        }
    }
    return vector;
}

template <class Scalar>
setopt::lp::Program<Scalar> convert(const Model& model) {
    setopt::lp::Program<Scalar> program;
    program.A.resize(std::ssize(model.rows), std::ssize(model.columns));
    for (Index j = 0; j < program.A.cols(); ++j) {
        program.columns.push_back(convert<Scalar>(model.columns[j]));
        program.A.startVec(j);
        for (Index i = 0; i < program.A.rows(); ++i) {
            if (model.A[i][j] != 0) {
                program.A.insertBack(i, j) = Scalar(model.A[i][j]);
            }
        }
    }
    program.A.finalize();
    for (const Range& range : model.rows) {
        program.rows.push_back(convert<Scalar>(range));
    }
    return program;
}

template <class Lp>
Lp load(const Model& model, const setopt::lp::Settings& settings = {}) {
    Lp lp(convert<typename Lp::Scalar>(model), settings);
    lp.set_cost(convert<typename Lp::Scalar>(model.cost));
    return lp;
}

inline Rational inner(const Row& left, const Row& right) {
    Rational sum = 0;
    for (std::size_t k = 0; k < left.size(); ++k) {
        if (left[k].sign() != 0) {
            sum += left[k] * right[k];
        }
    }
    return sum;
}

/// Whether a value is in its range, and its reduced cost is zero or pushes it against a bound that it is on.
inline bool is_complementary(const Range& range, const Rational& value, const Rational& reduced,
                             const Rational& slack) {
    const bool inside =
        (!range.lower || value >= *range.lower - slack) && (!range.upper || value <= *range.upper + slack);
    const auto& bound = reduced > 0 ? range.lower : range.upper;
    return inside && (abs(reduced) <= slack || (bound && abs(value - *bound) <= slack));
}

inline std::string fault_of_optimum(const Model& model, const Row& point, const Row& duals, const Rational& value,
                                    const Rational& slack) {
    Row reduced = model.cost;
    for (std::size_t i = 0; i < model.rows.size(); ++i) {
        if (!is_complementary(model.rows[i], inner(model.A[i], point), duals.at(i), slack)) {
            return "row " + std::to_string(i);
        }
        for (std::size_t j = 0; j < reduced.size() && duals[i] != 0; ++j) {
            reduced[j] -= duals[i] * model.A[i][j];
        }
    }
    for (std::size_t j = 0; j < reduced.size(); ++j) {
        if (!is_complementary(model.columns[j], point.at(j), reduced[j], slack)) {
            return "column " + std::to_string(j);
        }
    }
    return abs(inner(model.cost, point) - value) <= slack * (1 + abs(value)) ? "" : "value";
}

inline std::string fault_of_ray(const Model& model, const Row& ray, const Rational& slack) {
    const auto escapes = [&](const Range& range, const Rational& change) {
        return (range.lower && change < -slack) || (range.upper && change > slack);
    };
    for (std::size_t i = 0; i < model.rows.size(); ++i) {
        if (escapes(model.rows[i], inner(model.A[i], ray))) {
            return "ray in row " + std::to_string(i);
        }
    }
    for (std::size_t j = 0; j < model.columns.size(); ++j) {
        if (escapes(model.columns[j], ray.at(j))) {
            return "ray in column " + std::to_string(j);
        }
    }
    return inner(model.cost, ray) < -slack ? "" : "slope of the ray";
}

/// Tests compare a fault with this, so that they print it.
inline constexpr const char* none = "";

/// What is wrong with the certificate of an `optimal` or `unbounded` answer, if anything.
template <class Lp>
std::string fault(const Model& model, const Lp& lp, Status status) {
    const auto exact = [](const auto& vector) { return Row(vector.data(), vector.data() + vector.size()); };
    const Rational slack = setopt::detail::is_exact<typename Lp::Scalar> ? Rational(0) : Rational(1, 1'000'000'000);
    if (status == Status::optimal) {
        return fault_of_optimum(model, exact(lp.point()), exact(lp.duals()), Rational(lp.value()), slack);
    }
    return status == Status::unbounded ? fault_of_ray(model, exact(lp.ray()), slack) : "";
}

/// Small integers, and bounds that mostly touch one hidden point, so that ties are everywhere.
class Generator {
public:
    explicit Generator(unsigned seed) : random_(seed) {}

    int between(int least, int most) { return least + static_cast<int>(random_() % (most - least + 1)); }

    Row row(int size, int percent_filled) {
        Row entries(size);
        for (Rational& entry : entries) {
            entry = between(1, 100) <= percent_filled ? between(-2, 3) : 0;
        }
        return entries;
    }

    Range range(const Rational& inside) {
        const Rational lower = inside - between(0, 3) / 2;
        const Rational upper = inside + between(0, 3) / 2;
        const std::vector<Range> kinds = {Range::free(),          Range::fixed(inside),  Range::at_least(lower),
                                          Range::at_least(lower), Range::at_most(upper), Range::between(lower, upper)};
        return kinds[between(0, 5)];
    }

    /// The model is feasible.
    Model model(int rows, int columns, int percent_filled) {
        Model result;
        hidden = row(columns, 50);
        for (int i = 0; i < rows; ++i) {
            result.A.push_back(i > 0 && between(0, 9) == 0 ? result.A[i / 2] : row(columns, percent_filled));
            result.rows.push_back(range(inner(result.A[i], hidden)));
        }
        for (const Rational& value : hidden) {
            result.columns.push_back(range(value));
        }
        result.cost = row(columns, 70);
        return result;
    }

    Row hidden;

private:
    std::mt19937 random_;
};

/// Makes the same random change to a model and to each back end.
template <class... Lps>
void edit(Generator& random, Model& model, Lps&... lps) {
    const int columns = static_cast<int>(model.columns.size());
    const int shift = random.between(0, 5) == 0 ? random.between(-3, 3) : 0;
    const int kind = random.between(0, 5);
    if (kind <= 1 && columns > 0) {
        const int j = random.between(0, columns - 1);
        model.columns[j] = random.range(random.hidden[j] + shift);
        (lps.set_column_bounds(j, convert<typename Lps::Scalar>(model.columns[j])), ...);
    } else if (kind == 2 && !model.rows.empty()) {
        const int i = random.between(0, static_cast<int>(model.rows.size()) - 1);
        model.rows[i] = random.range(inner(model.A[i], random.hidden) + shift);
        (lps.set_row_bounds(i, convert<typename Lps::Scalar>(model.rows[i])), ...);
    } else if (kind == 3) {
        model.A.push_back(random.row(columns, 60));
        model.rows.push_back(random.range(inner(model.A.back(), random.hidden) + shift));
        (lps.add_row(sparse<typename Lps::Scalar>(model.A.back()), convert<typename Lps::Scalar>(model.rows.back())),
         ...);
    } else {
        model.cost = random.row(columns, 70);
        (lps.set_cost(convert<typename Lps::Scalar>(model.cost)), ...);
    }
}

/// The assignment problem of the given order, whose every basis is degenerate.
inline Model assignment(int order, Generator& random) {
    Model model;
    model.A.assign(2 * order, Row(order * order));
    model.rows.assign(2 * order, Range::fixed(1));
    model.columns.assign(order * order, Range::at_least(0));
    for (int j = 0; j < order * order; ++j) {
        model.A[j / order][j] = 1;
        model.A[order + j % order][j] = 1;
        model.cost.emplace_back(random.between(0, 9));
    }
    return model;
}

} // namespace lp_test
