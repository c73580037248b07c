#pragma once

#include <setopt/core/detail/text_writer.hpp>
#include <setopt/vector/duality.hpp>

#include <array>
#include <cstddef>
#include <ostream>
#include <string_view>
#include <vector>

namespace setopt {
namespace io {

/// Bensolve's result files: of the primal problem (p) and of its geometric dual (d).
enum class SolFile { img_p, img_d, adj_p, adj_d, inc_p, inc_d, pre_img_p, pre_img_d, c };

/// What Bensolve appends to the problem's name, in the order of `SolFile`.
inline constexpr std::array<std::string_view, 9> sol_file_suffixes{"_img_p.sol",     "_img_d.sol",     "_adj_p.sol",
                                                                   "_adj_d.sol",     "_inc_p.sol",     "_inc_d.sol",
                                                                   "_pre_img_p.sol", "_pre_img_d.sol", "_c.sol"};

} // namespace io

namespace detail {

/// The primal files list the vertices, the directions, and then each line as two directions. The dual files list a
/// vertex for each facet, in the facets' order, and then the dual's one direction.
template <Number Scalar>
class SolWriter {
public:
    SolWriter(std::ostream& stream, const VectorProblem<Scalar>& problem, const VectorResult<Scalar>& result)
        : out_(stream), problem_(&problem), result_(&result), image_(&result.image),
          c_(duality_parameter(problem, result.c)) {}

    void write(io::SolFile file) {
        const Index generators = image_->vertices().rows() + image_->directions().rows();
        const Index with_lines = generators + 2 * image_->lines().rows();
        switch (file) {
        case io::SolFile::img_p:
            primal_image();
            break;
        case io::SolFile::img_d:
            dual_image();
            break;
        case io::SolFile::adj_p:
            lists(adjacency(*result_), with_lines);
            break;
        case io::SolFile::adj_d:
            lists(dual_adjacency(generators));
            break;
        case io::SolFile::inc_p:
            lists(incidence(generators, with_lines));
            break;
        case io::SolFile::inc_d:
            lists(transposed(incidence(generators, with_lines), with_lines));
            break;
        case io::SolFile::pre_img_p:
            primal_solution();
            break;
        case io::SolFile::pre_img_d:
            dual_solution();
            break;
        case io::SolFile::c:
            line("", c_);
        }
        out_.flush();
    }

private:
    template <class Entries>
    void line(std::string_view start, const Entries& entries) {
        out_ << start;
        out_.join(entries, " ");
        out_ << '\n';
    }

    void lists(IndexLists all, Index at_least = 0) {
        all.resize(std::max<std::size_t>(all.size(), at_least));
        for (const std::vector<Index>& list : all) {
            line("", list);
        }
    }

    [[nodiscard]] IndexLists incidence(Index generators, Index with_lines) const {
        IndexLists all = homogeneous_incidence(*result_);
        for (std::vector<Index>& facet : all) {
            for (Index half_line = generators; half_line < with_lines; ++half_line) {
                facet.push_back(half_line);
            }
        }
        return all;
    }

    [[nodiscard]] IndexLists dual_adjacency(Index generators) const {
        const IndexLists dual_incidence = transposed(homogeneous_incidence(*result_), generators);
        return neighbours_of_rays(dual_incidence, image_->facets().rows() + 1, homogeneous_dimension(*image_));
    }

    void primal_image() {
        for (Index i = 0; i < image_->vertices().rows(); ++i) {
            line("1 ", image_->vertices().row(i));
        }
        for (Index i = 0; i < image_->directions().rows(); ++i) {
            line("0 ", image_->directions().row(i));
        }
        for (Index i = 0; i < image_->lines().rows(); ++i) {
            line("0 ", image_->lines().row(i));
            line("0 ", Vector<Scalar>(-image_->lines().row(i)));
        }
    }

    void dual_image() {
        const Matrix<Scalar> vertices = dual_vertices(image_->facets(), c_);
        for (Index i = 0; i < vertices.rows(); ++i) {
            line("1 ", vertices.row(i));
        }
        line("0 ", dual_direction<Scalar>(c_.size(), problem_->sense));
    }

    /// Which of the image's directions, from `first` on, is nearest to that of P u.
    [[nodiscard]] Index direction_of(const SparseVector<Scalar>& u, Index first) const {
        Vector<Scalar> y = Vector<Scalar>::Zero(c_.size());
        for (typename SparseVector<Scalar>::InnerIterator entry(u); entry; ++entry) {
            y += entry.value() * problem_->P.col(entry.index());
        }
        normalize_leading(y, y.size());
        const auto distance = [&](Index i) { return (image_->directions().row(i).transpose() - y).squaredNorm(); };
        Index nearest = first;
        for (Index i = first + 1; i < image_->directions().rows(); ++i) {
            nearest = distance(i) < distance(nearest) ? i : nearest;
        }
        return nearest;
    }

    /// A direction of the cone needs no pre-image, and gets zeros.
    void primal_solution() {
        for (const SparseVector<Scalar>& u : result_->points) {
            line("", u);
        }
        const SparseVector<Scalar> zeros(problem_->P.cols());
        const auto of_lines = result_->directions.end() - 2 * image_->lines().rows();
        Index written = 0;
        const auto fill_up_to = [&](Index end) {
            for (; written < end; ++written) {
                line("", zeros);
            }
        };
        for (auto u = result_->directions.begin(); u != of_lines; ++u, ++written) {
            fill_up_to(direction_of(*u, written));
            line("", *u);
        }
        fill_up_to(image_->directions().rows());
        for (auto u = of_lines; u != result_->directions.end(); ++u) {
            line("", *u);
        }
    }

    /// Each line is u, one for each row, and then w.
    void dual_solution() {
        const Matrix<Scalar>& facets = image_->facets();
        const Index rows = problem_->constraints.B.rows();
        for (Index i = 0; i < facets.rows(); ++i) {
            const Scalar weight = facet_weight(facets, i, c_);
            SparseVector<Scalar> both(rows + c_.size());
            for (typename SparseVector<Scalar>::InnerIterator entry(result_->multipliers[i]); entry; ++entry) {
                both.insertBack(entry.index()) = entry.value() / weight;
            }
            for (Index j = 0; j < c_.size(); ++j) {
                both.insertBack(rows + j) = facets(i, j) / weight;
            }
            line("", both);
        }
        line("", SparseVector<Scalar>(rows + c_.size()));
    }

    TextWriter out_;
    const VectorProblem<Scalar>* problem_;
    const VectorResult<Scalar>* result_;
    const Polyhedron<Scalar>* image_;
    Vector<Scalar> c_;
};

} // namespace detail

namespace io {

/// Writes one of the files as Bensolve's manual describes it. The problem must have been solved with
/// `Options::multipliers` and `Options::incidence`.
template <Number Scalar>
void write_sol_file(std::ostream& stream, SolFile file, const VectorProblem<Scalar>& problem,
                    const VectorResult<Scalar>& result) {
    if (result.status != Status::solved) {
        throw InputError("result holds no solution, so there are no .sol files");
    }
    detail::require_count("the result's c", result.c.size(), "entries", problem.P.rows(), "one for each objective");
    const Index facets = result.image.facets().rows();
    if (std::ssize(result.multipliers) != facets || std::ssize(result.incidence) != facets ||
        std::ssize(result.directions) < 2 * result.image.lines().rows()) {
        throw InputError("result is not complete; solve with Options::multipliers and Options::incidence");
    }
    detail::SolWriter<Scalar>(stream, problem, result).write(file);
}

} // namespace io
} // namespace setopt
