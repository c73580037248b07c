#pragma once

#include <setopt/io/result_json.hpp>
#include <setopt/set/result.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ostream>
#include <string>

/// The short reports for people. They round, and cut long lists short; the JSON result does neither.
namespace cli {

using setopt::Index;

inline std::string spelled(double value, int digits = 10) {
    std::array<char, 32> text{};
    const double unsigned_zero = value + 0.0;
    return {text.data(),
            std::to_chars(text.begin(), text.end(), unsigned_zero, std::chars_format::general, digits).ptr};
}

/// A fraction that is too long to read is rounded, and marked so.
inline std::string spelled(const setopt::Rational& value) {
    constexpr std::size_t longest = 50;
    const std::string exact = value.str();
    const auto rounded = static_cast<double>(value);
    return exact.size() > longest && std::isnormal(rounded) ? std::string("~").append(spelled(rounded)) : exact;
}

template <class Entries>
std::string tuple(const Entries& entries) {
    constexpr Index longest = 30;
    std::string text = "(";
    for (Index i = 0; i < std::min(entries.size(), longest); ++i) {
        text.append(i > 0 ? ", " : "").append(spelled(entries.coeff(i)));
    }
    return text + (entries.size() > longest ? ", ... " + std::to_string(entries.size() - longest) + " more)" : ")");
}

inline std::string counted(Index count, const std::string& one, const std::string& many = "") {
    return std::to_string(count) + " " + (count == 1 ? one : many.empty() ? one + "s" : many);
}

template <class Scalar>
class Report {
public:
    Report(std::ostream& stream, setopt::Sense sense) : out_(&stream), sense_(sense) {}

    void write(const setopt::VectorResult<Scalar>& result) {
        heading(result, "no point of the image is minimal; it is given all the same");
        if (result.status == setopt::Status::infeasible) {
            return ending(result);
        }
        constexpr Index few_columns = 8;
        const bool with_points = !result.points.empty() && result.points.front().size() <= few_columns &&
                                 std::ssize(result.points) == result.image.vertices().rows();
        polyhedron(image_name(result.status), result.image,
                   [&](Index i) { return with_points ? "  at x = " + tuple(result.points[i]) : ""; });
        if (!with_points && !result.points.empty()) {
            *out_ << "solution: an x for each vertex, which --json lists\n";
        }
        ending(result);
    }

    void write(const setopt::SetResult<Scalar>& result) {
        heading(result, "every value grows along a direction, so no decision is a minimizer");
        if (result.status != setopt::Status::infeasible) {
            polyhedron(image_name(result.status), result.image);
        }
        if (result.status == setopt::Status::stopped) {
            *out_ << "found so far: " << counted(std::ssize(result.minimizers), "decision") << "\n";
            lines(std::ssize(result.minimizers), [&](Index i) {
                const bool proven = i < std::ssize(result.proven) && result.proven[i];
                return decision("x", result.minimizers[i]) + (proven ? "  minimal" : "  not proven minimal");
            });
        } else if (result.status == setopt::Status::solved) {
            *out_ << "solution: " << counted(std::ssize(result.minimizers), "minimizer")
                  << (result.directions.empty() ? "" : ", " + counted(std::ssize(result.directions), "direction"))
                  << "\n";
            lines(std::ssize(result.minimizers), [&](Index i) { return decision("x", result.minimizers[i]); });
            lines(std::ssize(result.directions), [&](Index i) { return decision("d", result.directions[i]); });
        }
        ending(result);
    }

    void write(const setopt::Evaluation<Scalar>& evaluation) {
        *out_ << "x = " << tuple(evaluation.x) << (evaluation.is_minimizer ? " is a" : " is not a") << " minimizer\n";

        polyhedron("value", evaluation.value);
        if (evaluation.better) {
            *out_ << "better: the minimizer x = " << tuple(evaluation.better->x) << "\n";
            polyhedron("its value", evaluation.better->value);
        }
        if (evaluation.witness) {
            *out_ << "no decision is a minimizer: every value grows along a direction\n";
            witness(*evaluation.witness);
        }
        accuracy(evaluation.accuracy);
    }

    void write_choice(const setopt::SetResult<Scalar>& result) {
        if (result.status == setopt::Status::infeasible) {
            *out_ << "status: infeasible (no decision reaches all of these outcomes)\n";
            return;
        }
        heading(result, "every value grows along a direction, so no decision is a minimizer");
        for (const auto& [x, value] : result.minimizers) {
            *out_ << "minimizer: x = " << tuple(x) << "\n";
            polyhedron("its value", value);
        }
        polyhedron("reachable together with these outcomes", result.image);
        accuracy(result.accuracy.value_or(0));
    }

private:
    [[nodiscard]] std::string image_name(setopt::Status status) const {
        const std::string name = sense_ == setopt::Sense::min ? "upper image" : "lower image";
        return status == setopt::Status::stopped ? name + " so far" : name;
    }

    void heading(const setopt::Result<Scalar>& result, const std::string& why_no_solution) {
        using enum setopt::Status;
        *out_ << "status: " << setopt::io::status_name(result.status);
        if (result.status == infeasible) {
            *out_ << " (no point satisfies all constraints)";
        } else if (result.status == unbounded) {
            *out_ << " (the image recedes in a direction outside the cone)";
        } else if (result.status == no_solution) {
            *out_ << " (" << why_no_solution << ")";
        } else if (result.status == stopped) {
            *out_ << " (" << (result.gap ? "the gap: " + within(*result.gap, result.c) : "the gap is not yet known")
                  << ")";
        } else if (result.epsilon > 0) {
            *out_ << " (" << within(result.epsilon, result.c) << ")";
        }
        *out_ << "\n";

        if (result.witness) {
            witness(*result.witness);
        }
        if (result.status == unbounded) {
            *out_ << "hint: bound the model against this direction, or solve it as it is with --unbounded\n";
        }
    }

    static std::string within(const Scalar& epsilon, const setopt::Vector<Scalar>& c) {
        return "the image is within " + spelled(epsilon) + " * " + tuple(c) + " of the true one";
    }

    /// Rounded up, since it is a bound.
    void accuracy(double share) {
        if (share > 0) {
            const double step = std::pow(10.0, std::floor(std::log10(share)) - 1);
            *out_ << "accuracy: " << spelled(std::ceil(share / step) * step, 2) << " of each objective's extent\n";
        }
    }

    void witness(const setopt::Witness<Scalar>& direction) {
        *out_ << "witness: as x moves along " << tuple(direction.x) << ", the outcomes can move along "
              << tuple(direction.y) << "\n";
    }

    template <class Line>
    void lines(Index count, Line&& line) {
        constexpr Index longest = 20;
        const Index shown = count > longest ? longest / 2 : count;
        for (Index i = 0; i < shown; ++i) {
            *out_ << "  " << line(i) << "\n";
        }
        if (shown < count) {
            *out_ << "  ... " << count - shown << " more, which --json lists\n";
        }
    }

    template <class Remark>
    void polyhedron(const std::string& name, const setopt::Polyhedron<Scalar>& set, Remark&& remark_on_vertex) {
        if (!set.is_defined()) {
            return;
        }
        *out_ << name << ": " << counted(set.vertices().rows(), "vertex", "vertices") << ", "
              << counted(set.directions().rows(), "direction") << ", "
              << (set.lines().rows() > 0 ? counted(set.lines().rows(), "line") + ", " : "")
              << (set.has_deferred_facets() ? "too many facets to list in time" : counted(set.facets().rows(), "facet"))
              << "\n";
        lines(set.vertices().rows(),
              [&](Index i) { return "vertex " + tuple(set.vertices().row(i)) + remark_on_vertex(i); });
        lines(set.directions().rows(), [&](Index i) { return "direction " + tuple(set.directions().row(i)); });
        lines(set.lines().rows(), [&](Index i) { return "line " + tuple(set.lines().row(i)); });
    }

    void polyhedron(const std::string& name, const setopt::Polyhedron<Scalar>& set) {
        polyhedron(name, set, [](Index /*vertex*/) { return ""; });
    }

    static std::string decision(const std::string& letter, const setopt::Minimizer<Scalar>& item) {
        const std::string text = letter + " = " + tuple(item.x);
        return item.value.is_defined()
                   ? text + "  value with " + counted(item.value.vertices().rows(), "vertex", "vertices")
                   : text;
    }

    void ending(const setopt::Result<Scalar>& result) {
        const setopt::Statistics& counts = result.statistics;
        accuracy(result.accuracy.value_or(0));
        *out_ << counted(counts.lps, "LP") << " in " << spelled(counts.seconds, 3) << " seconds\n";
        std::string raised;
        const auto list = [&](std::int64_t count, const std::string& one, const std::string& many) {
            raised += count == 0 ? "" : (raised.empty() ? "" : ", ") + counted(count, one, many);
        };
        list(counts.refined_lps, "refined LP", "");
        list(counts.exact_lps, "exact LP", "");
        list(counts.exact_hulls, "exact hull", "");
        list(counts.exact_decisions, "exact decision", "");
        list(counts.exact_solves, "exact solve", "");
        if (!raised.empty()) {
            *out_ << "precision was raised: " << raised << "\n";
        }
    }

    std::ostream* out_;
    setopt::Sense sense_;
};

} // namespace cli
