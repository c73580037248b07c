#pragma once

#include <setopt/io/detail/vlp/parser.hpp>
#include <setopt/io/problem_file.hpp>

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The meaning of a .vlp or .slp file: turns its lines into a problem.
template <Number Scalar>
class VlpReader {
public:
    explicit VlpReader(const Source& source) : source_(&source), lines_(VlpParser<Scalar>(source).parse()) {}

    io::ProblemFile<Scalar> read() && {
        const VlpHeader& header = lines_.header;
        check_count('a', lines_.B.size(), header.entries);
        check_count('o', lines_.P.size(), header.objective_entries);
        check_count('k', lines_.cone.size(), header.generator_entries);
        io::ProblemFile<Scalar> file;
        VectorProblem<Scalar>& problem = std::get<0>(file.problem);
        problem.sense = header.sense;
        lines_.B.take(header.rows, header.columns, *source_).swap(problem.constraints.B);
        problem.P = lines_.P.take(header.objectives, header.columns, *source_);
        problem.constraints.rows = bounds(lines_.rows, header.rows, Bounds<Scalar>::free(), "row");
        problem.constraints.columns = bounds(lines_.columns, header.columns, Bounds<Scalar>::fixed(0), "column");
        warn_of_fixed_columns(problem);
        read_cone(problem);
        if (header.is_set_problem) {
            file.problem = SetProblem<Scalar>(std::move(problem), decisions());
        }
        file.warnings = std::move(lines_.warnings);
        return file;
    }

private:
    void warn(std::size_t line, const std::string& cause) { lines_.warnings.push_back(source_->message(line, cause)); }

    void check_count(char type, Index found, Index claimed) {
        if (found != claimed) {
            warn(lines_.header.line, "the count of '" + std::string(1, type) + "' entries is given as " +
                                         std::to_string(claimed) + ", but the file has " + std::to_string(found));
        }
    }

    void refuse_duplicates(const std::vector<VlpBound<Scalar>>& items, Index count, const std::string& what) const {
        std::vector<std::uint32_t> first_line(static_cast<std::size_t>(count));
        for (const VlpBound<Scalar>& item : items) {
            if (const auto first = std::exchange(first_line[item.index], item.line); first != 0) {
                source_->refuse(item.line, "a duplicate: line " + std::to_string(first) + " already " + what + " " +
                                               std::to_string(item.index + 1));
            }
        }
    }

    std::vector<Bounds<Scalar>> bounds(std::vector<VlpBound<Scalar>>& items, Index count,
                                       const Bounds<Scalar>& otherwise, const std::string& kind) {
        refuse_duplicates(items, count, "bounds " + kind);
        std::vector<Bounds<Scalar>> all(static_cast<std::size_t>(count), otherwise);
        bool warned = false;
        for (VlpBound<Scalar>& item : items) {
            const auto& [lower, upper] = item.bounds;
            if (lower && upper && *lower > *upper && !std::exchange(warned, true)) {
                warn(item.line, "the lower bound is above the upper bound, so the problem is infeasible");
            }
            all[item.index] = std::move(item.bounds);
        }
        return all;
    }

    void warn_of_fixed_columns(const VectorProblem<Scalar>& problem) {
        std::vector<bool> bounded(problem.constraints.columns.size());
        for (const VlpBound<Scalar>& item : lines_.columns) {
            bounded[item.index] = true;
        }
        Index count = 0;
        Index first = 0;
        for (Index j = 0; j < problem.P.cols(); ++j) {
            if (!bounded[j] && (problem.constraints.B.col(j).nonZeros() > 0 || !problem.P.col(j).isZero(0))) {
                first = count++ == 0 ? j + 1 : first;
            }
        }
        if (count > 0) {
            const std::string index = std::to_string(first);
            const std::string others = count > 1 ? " (as do " + std::to_string(count - 1) + " more)" : "";
            warn(lines_.header.line, "column " + index + " has coefficients but no 'j' line" + others +
                                         ", so it is fixed at 0; 'j " + index + " f' would make it free");
        }
    }

    void read_cone(VectorProblem<Scalar>& problem) {
        const VlpHeader& header = lines_.header;
        if (header.cone != ConeKind::orthant) {
            const Matrix<Scalar> columns = lines_.cone.take(header.objectives, header.generators, *source_);
            problem.cone = source_->blame(header.line, [&] {
                return header.cone == ConeKind::generators ? Cone<Scalar>::from_generators(columns)
                                                           : Cone<Scalar>::from_inequalities(columns);
            });
        }
        if (const SparseMatrix<Scalar> c = lines_.c.take(header.objectives, 1, *source_); c.nonZeros() > 0) {
            problem.c = Matrix<Scalar>(c);
            source_->blame(lines_.c.first_line(), [&] { validate(problem); });
        }
    }

    std::vector<Index> decisions() {
        refuse_duplicates(lines_.decisions, lines_.header.columns, "makes a decision of column");
        if (lines_.decisions.empty()) {
            warn(lines_.header.line, "a set problem without an 'x' line has nothing to decide");
        }
        std::vector<Index> columns;
        for (const VlpBound<Scalar>& item : lines_.decisions) {
            columns.push_back(item.index);
        }
        return columns;
    }

    const Source* source_;
    VlpLines<Scalar> lines_;
};

} // namespace setopt::detail
