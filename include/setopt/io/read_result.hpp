#pragma once

#include <setopt/io/detail/json/result_reader.hpp>

#include <filesystem>
#include <istream>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace setopt::io {

/// What `write_json` wrote for a result. Reading it does not check its claims: see `verify`.
class ResultFile {
public:
    explicit ResultFile(const std::filesystem::path& path) : ResultFile(detail::Source::load(path)) {}
    /// `name` stands for the stream in messages.
    explicit ResultFile(std::istream& stream, const std::string& name = "input")
        : ResultFile(detail::Source::load(stream, name)) {}

    /// Whether its numbers are fractions, and so call for a problem in rationals.
    [[nodiscard]] bool is_exact() const { return detail::has_exact_numbers(tree_); }

    /// Whether it is that of a projection, and so calls for a problem under the cone {0}.
    [[nodiscard]] bool is_projection() const { return detail::JsonValue(tree_).find("polyhedron").has_value(); }

    /// For a `VectorProblem` or a `SetProblem`.
    template <class Problem>
    [[nodiscard]] auto result(const Problem& problem) const {
        return detail::parse_result(tree_, problem);
    }

    template <Number Scalar>
    [[nodiscard]] std::optional<GeometricDual<Scalar>> dual(const VectorProblem<Scalar>& problem) const {
        return detail::ResultReader<Scalar>(tree_, problem).dual();
    }

    /// Empty if it has none.
    template <Number Scalar>
    [[nodiscard]] std::vector<std::vector<Index>> adjacency(const VectorProblem<Scalar>& problem) const {
        return detail::ResultReader<Scalar>(tree_, problem).index_lists("adjacency");
    }

private:
    explicit ResultFile(detail::Source source)
        : source_(std::make_shared<const detail::Source>(std::move(source))),
          tree_(detail::JsonTreeBuilder::build(*source_)) {}

    std::shared_ptr<const detail::Source> source_; ///< the tree points to it
    detail::JsonTree tree_;
};

template <class Problem>
auto read_result(const std::filesystem::path& path, const Problem& problem) {
    return ResultFile(path).result(problem);
}

template <class Problem>
auto read_result(std::istream& stream, const Problem& problem, const std::string& name = "input") {
    return ResultFile(stream, name).result(problem);
}

} // namespace setopt::io
