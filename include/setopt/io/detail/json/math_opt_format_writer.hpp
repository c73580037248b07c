#pragma once

#include <setopt/io/detail/json/writer.hpp>
#include <setopt/io/detail/named/writable.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Writes MathOptFormat 1.0. It has one sense for all objectives, and no names for them.
template <Number Scalar>
class MathOptFormatWriter : JsonWriter {
public:
    MathOptFormatWriter(std::ostream& stream, const VectorProblem<Scalar>& problem)
        : JsonWriter(stream), model_(problem, false), by_row_(model_.matrix.transpose()), problem_(&problem) {}

    /// Returns the warnings.
    std::vector<std::string> write() && {
        object([&] {
            key("version").object([&] {
                key("major").number(1);
                key("minor").number(0);
            });
            key("variables").list(by_row_.rows(), [&](Index j) {
                object([&] { key("name").string(model_.column_names[j]); });
            });
            key("objective").object([&] { objectives(); });
            key("constraints").list([&] { constraints(); });
        });
        std::vector<std::string> warnings = model_.take_warnings();
        if (!problem_->objective_names.empty()) {
            warnings.emplace_back("the objectives' names are left out, since the format has no place for them");
        }
        if (std::ranges::count(model_.senses, model_.sense()) < model_.objective_count()) {
            warnings.emplace_back("the objectives to be maximized are negated, since the format has one sense for all");
        }
        return warnings;
    }

private:
    using Entry = typename SparseMatrix<Scalar>::InnerIterator;

    void value(std::string_view name, const Scalar& own) {
        if constexpr (is_exact<Scalar>) {
            const std::string text = model_.spelled(own);
            text.find('/') == std::string::npos ? key(name).number(text) : key(name).string(text);
        } else {
            key(name).number(own);
        }
    }

    void term(const Entry& entry, int sign) {
        object([&] {
            value("coefficient", sign * entry.value());
            key("variable").string(model_.column_names[entry.row()]);
        });
    }

    void scalar_function(Index i) {
        key("type").string("ScalarAffineFunction");
        key("constant").number(0);
        key("terms").list([&] {
            for (Entry entry(by_row_, i); entry; ++entry) {
                item();
                term(entry, 1);
            }
        });
    }

    void vector_function(Index count) {
        key("type").string("VectorAffineFunction");
        key("constants").row(std::vector<int>(count));
        key("terms").list([&] {
            for (Index i = 0; i < count; ++i) {
                for (Entry entry(by_row_, i); entry; ++entry) {
                    item().object([&] {
                        key("output_index").number(i + 1);
                        key("scalar_term");
                        term(entry, model_.weight(i));
                    });
                }
            }
        });
    }

    void objectives() {
        const Index q = model_.objective_count();
        key("sense").string(model_.sense() == Sense::min ? "min" : "max");
        key("function").object([&] { q == 1 ? scalar_function(0) : vector_function(q); });
    }

    void constraints() {
        for (Index i = model_.objective_count(); i < by_row_.cols(); ++i) {
            item().object([&] {
                key("name").string(model_.row_names[i]);
                key("function").object([&] { scalar_function(i); });
                key("set").object([&] { set_of(model_.rows[i]); });
            });
        }
        for (Index j = 0; j < by_row_.rows(); ++j) {
            const Bounds<Scalar>& own = problem_->constraints.columns[j];
            const Kind kind = problem_->constraints.kind(j);
            if (takes_zero_too(kind)) {
                on_variable(j, [&] { interval(takes_integers(kind) ? "Semiinteger" : "Semicontinuous", own); });
            } else if (is_binary(problem_->constraints, j)) {
                on_variable(j, [&] { key("type").string("ZeroOne"); });
            } else {
                if (!own.is_free()) {
                    on_variable(j, [&] { set_of(own); });
                }
                if (kind == Kind::integer) {
                    on_variable(j, [&] { key("type").string("Integer"); });
                }
            }
        }
    }

    template <class WriteSet>
    void on_variable(Index j, WriteSet write_set) {
        item().object([&] {
            key("function").object([&] {
                key("type").string("Variable");
                key("name").string(model_.column_names[j]);
            });
            key("set").object(write_set);
        });
    }

    void set_of(const Bounds<Scalar>& own) {
        if (own.is_fixed()) {
            key("type").string("EqualTo");
            value("value", *own.lower);
        } else if (own.lower.has_value() == own.upper.has_value()) {
            interval("Interval", own);
        } else {
            key("type").string(own.lower ? "GreaterThan" : "LessThan");
            own.lower ? value("lower", *own.lower) : value("upper", *own.upper);
        }
    }

    void interval(std::string_view type, const Bounds<Scalar>& own) {
        key("type").string(type);
        own.lower ? value("lower", *own.lower) : key("lower").number(-written_infinity);
        own.upper ? value("upper", *own.upper) : key("upper").number(written_infinity);
    }

    WritableModel<Scalar> model_;
    SparseMatrix<Scalar> by_row_;
    const VectorProblem<Scalar>* problem_;
};

} // namespace setopt::detail
