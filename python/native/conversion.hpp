#pragma once

// Converts between the library's types and Python's. Matrices become NumPy arrays, of Fractions if exact. A struct
// becomes a dict of its `fields`, and is read from any object that has them as attributes.
//
// Arrays are reached through the buffer protocol alone. <pybind11/numpy.h> relies on the layout of NumPy's own structs,
// and before pybind11 2.12 it silently takes wrong strides from NumPy 2.

#include <setopt/model/summary.hpp>
#include <setopt/setopt.hpp>
#include <setopt/verify/verdict.hpp>

#include <pybind11/pybind11.h>

#include <algorithm>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace binding {

namespace py = pybind11;
using namespace setopt;

template <class Scalar>
void fields(Witness<Scalar>& own, auto visit) {
    visit("x", own.x);
    visit("y", own.y);
}

void fields(Restriction& own, auto visit) {
    visit("is_row", own.is_row);
    visit("index", own.index);
    visit("is_upper", own.is_upper);
}

void fields(Statistics& own, auto visit) {
    visit("lps", own.lps);
    visit("minimality_lps", own.minimality_lps);
    visit("seconds", own.seconds);
    visit("refined_lps", own.refined_lps);
    visit("exact_lps", own.exact_lps);
    visit("exact_hulls", own.exact_hulls);
    visit("exact_decisions", own.exact_decisions);
    visit("exact_solves", own.exact_solves);
    visit("milps", own.milps);
}

void fields(Progress& own, auto visit) {
    visit("phase", own.phase);
    visit("vertices", own.vertices);
    visit("facets", own.facets);
    visit("gap", own.gap);
    visit("done", own.done);
    visit("total", own.total);
    visit("seconds", own.seconds);
    visit("minimality_gap", own.minimality_gap);
}

void fields(LogEntry& own, auto visit) {
    visit("topic", own.topic);
    visit("seconds", own.seconds);
    visit("message", own.message);
}

void fields(Options& own, auto visit) {
    visit("method", own.method);
    visit("algorithm", own.algorithm);
    visit("epsilon", own.epsilon);
    visit("relative_epsilon", own.relative_epsilon);
    visit("values", own.values);
    visit("unbounded", own.unbounded);
    visit("multipliers", own.multipliers);
    visit("incidence", own.incidence);
    visit("pre_images", own.pre_images);
    visit("conflict", own.conflict);
    visit("threads", own.threads);
    visit("time_limit", own.time_limit);
    visit("checkpoint", own.checkpoint);
    visit("checkpoint_every", own.checkpoint_every);
    visit("supported", own.supported);
    visit("minimality_gap", own.minimality_gap);
    visit("presolve", own.presolve);
    visit("decomposition", own.decomposition);
}

template <class Scalar>
void fields(Minimizer<Scalar>& own, auto visit) {
    visit("x", own.x);
    visit("value", own.value);
}

template <class Scalar>
void fields(Piece<Scalar>& own, auto visit) {
    visit("vertices", own.vertices);
    visit("points", own.points);
    visit("dominated", own.dominated);
    visit("directions", own.directions);
}

template <class Scalar>
void common_fields(Result<Scalar>& own, auto visit) {
    visit("status", own.status);
    visit("image", own.image);
    visit("c", own.c);
    visit("epsilon", own.epsilon);
    visit("witness", own.witness);
    visit("gap", own.gap);
    visit("statistics", own.statistics);
    visit("accuracy", own.accuracy);
    visit("conflict", own.conflict);
    visit("centre", own.centre);
    visit("natural_cone", own.natural_cone);
    visit("checkpoint_failure", own.checkpoint_failure);
    visit("front", own.front);
}

template <class Scalar>
void fields(VectorResult<Scalar>& own, auto visit) {
    common_fields(own, visit);
    visit("points", own.points);
    visit("directions", own.directions);
    visit("multipliers", own.multipliers);
    visit("incidence", own.incidence);
    visit("has_points", own.has_points);
}

template <class Scalar>
void fields(SetResult<Scalar>& own, auto visit) {
    common_fields(own, visit);
    visit("minimizers", own.minimizers);
    visit("directions", own.directions);
    visit("proven", own.proven);
    visit("reached_by", own.reached_by);
    visit("minimality_gaps", own.minimality_gaps);
    visit("minimality_gap", own.minimality_gap);
}

template <class Scalar>
void fields(ChoiceResult<Scalar>& own, auto visit) {
    fields(static_cast<SetResult<Scalar>&>(own), visit);
    visit("outcome", own.outcome);
    visit("nearest", own.nearest);
    visit("extents", own.extents);
    visit("shortfall", own.shortfall);
}

template <class Scalar>
void fields(Priority<Scalar>& own, auto visit) {
    visit("level", own.level);
    visit("weight", own.weight);
    visit("absolute", own.absolute);
    visit("relative", own.relative);
}

template <class Scalar>
void fields(Preference<Scalar>& own, auto visit) {
    visit("weights", own.weights);
    visit("lexicographic", own.lexicographic);
    visit("priorities", own.priorities);
    visit("near", own.near);
    visit("limits", own.limits);
    visit("reach", own.reach);
}

void fields(Magnitudes& own, auto visit) {
    visit("least", own.least);
    visit("most", own.most);
}

void fields(Summary& own, auto visit) {
    visit("rows", own.rows);
    visit("equations", own.equations);
    visit("free_rows", own.free_rows);
    visit("variables", own.variables);
    visit("integers", own.integers);
    visit("binaries", own.binaries);
    visit("semis", own.semis);
    visit("nonzeros", own.nonzeros);
    visit("coefficients", own.coefficients);
    visit("right_sides", own.right_sides);
    visit("bounds", own.bounds);
    visit("objectives", own.objectives);
}

template <class Scalar>
void fields(Evaluation<Scalar>& own, auto visit) {
    visit("x", own.x);
    visit("value", own.value);
    visit("is_minimizer", own.is_minimizer);
    visit("better", own.better);
    visit("witness", own.witness);
    visit("statistics", own.statistics);
    visit("accuracy", own.accuracy);
    visit("minimality_gap", own.minimality_gap);
    visit("is_stopped", own.is_stopped);
    visit("gain", own.gain);
}

template <class Scalar>
void fields(Verdict<Scalar>& own, auto visit) {
    visit("refuted", own.refuted);
    visit("message", own.message);
    visit("witness", own.witness);
}

// In Python an enumerator is its name.
inline std::vector<std::string> names_of(Status /*kind*/) {
    return {"solved", "infeasible", "unbounded", "no_solution", "stopped"};
}
inline std::vector<std::string> names_of(Phase /*kind*/) { return {"image", "minimizers", "values", "front"}; }
inline std::vector<std::string> names_of(Topic /*kind*/) { return {"presolve", "structure", "phase", "precision"}; }
inline std::vector<std::string> names_of(Method /*kind*/) { return {"fast", "textbook"}; }
inline std::vector<std::string> names_of(Algorithm /*kind*/) { return {"auto", "primal", "dual"}; }
inline std::vector<std::string> names_of(Decomposition /*kind*/) { return {"auto", "always", "never"}; }
inline std::vector<std::string> names_of(Sense /*kind*/) { return {"min", "max"}; }
inline std::vector<std::string> names_of(Kind /*kind*/) {
    return {"continuous", "integer", "semi_continuous", "semi_integer"};
}
inline std::vector<std::string> names_of(Claim /*kind*/) {
    return {"form",       "status",     "feasibility", "image",     "value",
            "attainment", "minimality", "multipliers", "incidence", "front"};
}

template <class Item, template <class...> class Kind>
inline constexpr bool is_a = false;
template <template <class...> class Kind, class... Arguments>
inline constexpr bool is_a<Kind<Arguments...>, Kind> = true;

template <class Item>
concept SparseRows = is_a<Item, std::vector> && requires(typename Item::value_type row) {
    row.innerIndexPtr();
};

template <class Item>
concept Dense = std::is_base_of_v<Eigen::MatrixBase<Item>, Item>;

template <class Item>
py::object to_python(const Item& item);

template <class Item>
Item from_python(py::handle object);

template <class Entry>
std::string dtype_of() {
    static_assert(std::is_signed_v<Entry>);
    return (std::is_floating_point_v<Entry> ? "f" : "i") + std::to_string(sizeof(Entry));
}

/// A new NumPy array, whose entries `fill` writes through a pointer.
template <class Entry, class Fill>
py::object filled_array(Index count, Fill fill) {
    py::object array = py::module_::import("numpy").attr("empty")(count, dtype_of<Entry>());
    fill(static_cast<Entry*>(py::buffer(array).request(true).ptr));
    return array;
}

/// A NumPy array of this shape, from entries in row-major order.
template <class Scalar>
py::object array_of(const Scalar* entries, Index count, const py::tuple& shape) {
    if constexpr (std::is_arithmetic_v<Scalar>) {
        const auto fill = [&](Scalar* target) { std::copy_n(entries, count, target); };
        return filled_array<Scalar>(count, fill).attr("reshape")(shape);
    } else {
        const py::object array = py::module_::import("numpy").attr("empty")(count, "O");
        for (Index k = 0; k < count; ++k) {
            array[py::int_(k)] = to_python(entries[k]);
        }
        return array.attr("reshape")(shape);
    }
}

template <class Scalar>
std::vector<Scalar> entries_of(py::handle object) {
    if constexpr (std::is_arithmetic_v<Scalar>) {
        // In row-major order and aligned, as a copy if need be.
        const py::buffer array = py::module_::import("numpy").attr("require")(object, dtype_of<Scalar>(), "CA");
        const py::buffer_info view = array.request();
        const auto* const first = static_cast<const Scalar*>(view.ptr);
        return {first, first + view.size};
    } else {
        return from_python<std::vector<Scalar>>(object.attr("flat"));
    }
}

/// The fields of the Python class `Rows`: compressed sparse rows.
template <class Scalar>
py::dict rows_to_python(const std::vector<SparseVector<Scalar>>& rows, Index width) {
    std::vector<Index> starts{0};
    for (const SparseVector<Scalar>& row : rows) {
        starts.push_back(starts.back() + row.nonZeros());
    }
    // Pre-images can be most of a run's memory, so doubles go straight to their arrays.
    const auto joined = [&]<class Entry>(Entry /*kind*/, auto entries_of_row) -> py::object {
        const auto fill = [&](Entry* target) {
            for (const SparseVector<Scalar>& row : rows) {
                target = std::copy_n(entries_of_row(row), row.nonZeros(), target);
            }
        };
        if constexpr (std::is_arithmetic_v<Entry>) {
            return filled_array<Entry>(starts.back(), fill);
        } else {
            std::vector<Entry> list(static_cast<std::size_t>(starts.back()));
            fill(list.data());
            return array_of(list.data(), starts.back(), py::make_tuple(starts.back()));
        }
    };
    return py::dict(py::arg("starts") = array_of(starts.data(), std::ssize(starts), py::make_tuple(starts.size())),
                    py::arg("indices") = joined(Index(), [](const auto& row) { return row.innerIndexPtr(); }),
                    py::arg("values") = joined(Scalar(), [](const auto& row) { return row.valuePtr(); }),
                    py::arg("width") = width);
}

template <class Scalar>
std::vector<SparseVector<Scalar>> rows_from_python(py::handle rows) {
    const auto starts = entries_of<Index>(rows.attr("starts"));
    const auto indices = entries_of<Index>(rows.attr("indices"));
    const auto values = entries_of<Scalar>(rows.attr("values"));
    const auto width = rows.attr("width").cast<Index>();
    std::vector<SparseVector<Scalar>> all;
    for (std::size_t i = 1; i < starts.size(); ++i) {
        SparseVector<Scalar>& row = all.emplace_back(width);
        for (Index k = starts[i - 1]; k < starts[i]; ++k) {
            if (indices.at(k) < 0 || indices[k] >= width) {
                throw InputError("a sparse row has an index beyond its width");
            }
            row.coeffRef(indices[k]) += values.at(k);
        }
    }
    return all;
}

template <class Item>
py::object to_python(const Item& item) {
    if constexpr (std::same_as<Item, Rational>) {
        // In hexadecimal, since Python limits the length of decimal integers.
        const auto integer = [](const mpz_class& own) {
            return py::module_::import("builtins").attr("int")(own.get_str(16), 16);
        };
        return py::module_::import("fractions")
            .attr("Fraction")(integer(item.gmp().get_num()), integer(item.gmp().get_den()));
    } else if constexpr (std::is_enum_v<Item>) {
        return py::str(names_of(item).at(static_cast<std::size_t>(item)));
    } else if constexpr (std::same_as<Item, std::string>) {
        return py::bytes(item).attr("decode")("utf-8", "replace");
    } else if constexpr (is_a<Item, std::optional>) {
        return item ? to_python(*item) : py::none();
    } else if constexpr (is_a<Item, Polyhedron>) {
        return item.is_defined() ? py::cast(item) : py::none();
    } else if constexpr (Dense<Item>) {
        const Matrix<typename Item::Scalar> by_rows = item.transpose();
        return array_of(by_rows.data(), item.size(),
                        Item::IsVectorAtCompileTime ? py::tuple(py::make_tuple(item.size()))
                                                    : py::tuple(py::make_tuple(item.rows(), item.cols())));
    } else if constexpr (SparseRows<Item>) {
        return rows_to_python(item, item.empty() ? 0 : item.front().size());
    } else if constexpr (is_a<Item, std::vector>) {
        py::list list;
        for (const auto& entry : item) {
            list.append(to_python<typename Item::value_type>(entry));
        }
        return list;
    } else if constexpr (std::is_arithmetic_v<Item>) {
        return py::cast(item);
    } else {
        py::dict all;
        fields(const_cast<Item&>(item), [&](const char* name, const auto& field) { all[name] = to_python(field); });
        return all;
    }
}

template <class Item>
Item from_python(py::handle object) {
    if constexpr (std::same_as<Item, Rational>) {
        const auto integer = [&](const char* part) {
            return mpz_class(py::str("{:x}").format(object.attr(part)).template cast<std::string>(), 16);
        };
        return Rational(mpq_class(integer("numerator"))) / Rational(mpq_class(integer("denominator")));
    } else if constexpr (std::is_enum_v<Item>) {
        return static_cast<Item>(index_of(names_of(Item()), object.cast<std::string>(), "choice"));
    } else if constexpr (is_a<Item, std::optional>) {
        return object.is_none() ? Item() : Item(from_python<typename Item::value_type>(object));
    } else if constexpr (is_a<Item, Polyhedron>) {
        return object.is_none() ? Item() : object.attr("_native").cast<Item>();
    } else if constexpr (Dense<Item>) {
        if (object.is_none()) {
            return Item();
        }
        const auto shape = object.attr("shape").cast<py::tuple>();
        const Index columns = Item::IsVectorAtCompileTime ? 1 : shape[1].cast<Index>();
        const auto entries = entries_of<typename Item::Scalar>(object);
        const auto rows = shape[0].cast<Index>();
        if (std::ssize(entries) != rows * columns) {
            throw InputError("an array has too many dimensions");
        }
        return Matrix<typename Item::Scalar>::Map(entries.data(), columns, rows).transpose();
    } else if constexpr (SparseRows<Item>) {
        return rows_from_python<typename Item::value_type::Scalar>(object);
    } else if constexpr (is_a<Item, std::vector>) {
        Item list;
        for (const py::handle entry : object) {
            list.push_back(from_python<typename Item::value_type>(entry));
        }
        return list;
    } else if constexpr (std::is_arithmetic_v<Item> || std::same_as<Item, std::string>) {
        return object.cast<Item>();
    } else {
        Item all;
        fields(all,
               [&]<class Field>(const char* name, Field& field) { field = from_python<Field>(object.attr(name)); });
        return all;
    }
}

} // namespace binding
