#pragma once

#include <setopt/vector/result.hpp>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt {

template <Number Scalar = double>
struct Minimizer {
    Vector<Scalar> x;
    /// F(x) + C; for `max`, F(x) - C. Not defined if `Options::values` is off, or the solve stopped before it.
    Polyhedron<Scalar> value;
};

template <Number Scalar = double>
struct SetResult : Result<Scalar> {
    /// In lexicographic order of x.
    std::vector<Minimizer<Scalar>> minimizers;
    /// Of an unbounded problem: minimizers d of the recession map G, each with the value G(d) + C.
    std::vector<Minimizer<Scalar>> directions;
    /// Which items of `minimizers` are proven minimal, with their whole value if they have one. All are, unless the
    /// solve stopped or had a minimality gap.
    std::vector<bool> proven;
    /// For `unbounded`: the witness's direction in all columns, the auxiliary ones too.
    SparseVector<Scalar> ray = {};
    /// From a solve: for each vertex of the image, an item of `minimizers` whose value holds it.
    std::vector<Index> reached_by = {};
    /// With `Options::minimality_gap`, or after a stop: for each item of `minimizers`, the share of the extents by
    /// which a better decision's value can pass its true one, and that can pass the one given. Absent where none is
    /// known.
    std::vector<std::optional<double>> minimality_gaps = {};
    /// The largest of them, if all are known.
    std::optional<double> minimality_gap = std::nullopt;
};

/// What is known about one decision.
template <Number Scalar = double>
struct Evaluation {
    Vector<Scalar> x; ///< the decision asked about, moved into the domain if rounding had put it just outside
    Polyhedron<Scalar> value;
    bool is_minimizer = false;
    std::optional<Minimizer<Scalar>> better; ///< a minimizer with a strictly larger value
    std::optional<Witness<Scalar>> witness;  ///< in place of `better`, if the problem has no minimizer at all
    Statistics statistics;
    double accuracy = 0; ///< of the values, as in `Result`
    /// With `Options::minimality_gap`, or after a stop: as in `SetResult`, of `better` if there is one, and else of x.
    std::optional<double> minimality_gap = std::nullopt;
    bool is_stopped = false; ///< only in an `Unfinished`: `better` is then the best so far, and x is not proven minimal
    /// The share of the extents by which the best decision found passes the value of x. If x `is_minimizer` all the
    /// same, that is within the minimality gap, or only what the rounding of x has lost.
    double gain = 0;
};

/// What an `Explorer` throws if it is stopped with a part of its answer.
template <class Answer>
class Unfinished : public Interrupted {
public:
    explicit Unfinished(Answer part) : part_(std::make_shared<const Answer>(std::move(part))) {}

    [[nodiscard]] const Answer& answer() const { return *part_; }

private:
    std::shared_ptr<const Answer> part_;
};

} // namespace setopt
