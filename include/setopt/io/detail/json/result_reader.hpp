#pragma once

#include <setopt/io/detail/json/result_format.hpp>
#include <setopt/io/detail/json/value.hpp>
#include <setopt/model/names.hpp>
#include <setopt/set/problem.hpp>
#include <setopt/set/result.hpp>
#include <setopt/vector/duality.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

/// Exact results write their numbers as strings. A name may look like one.
inline bool has_exact_numbers(const JsonTree& tree) {
    const auto text_at = [&](std::size_t node) -> std::string_view {
        return tree.nodes[node].kind == JsonKind::string ? tree.strings[tree.nodes[node].size] : std::string_view();
    };
    for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
        const std::string_view text = text_at(node);
        if (is_any_of(text, {"objectives", "variables", "constraints", "runaway", "name"}) &&
            node + 1 < tree.nodes.size()) {
            node = tree.nodes[node + 1].next - 1;
        } else if (!text.empty() && (is_digit(text.front()) || text.front() == '-')) {
            return true;
        }
    }
    return false;
}

/// Reads a result as it stands, and checks only that its sizes fit the problem. Whether it is true is for `verify`.
template <Number Scalar>
class ResultReader {
public:
    ResultReader(const JsonTree& tree, const VectorProblem<Scalar>& problem)
        : root_(tree), problem_(&problem), q_(problem.P.rows()) {
        if (const auto format = root_.find("format"); format && whole_number(*format) != result_format) {
            format->refuse("is " + std::to_string(whole_number(*format)) +
                           ", but this version of setopt reads format " + std::to_string(result_format) +
                           "; a later format needs a later version");
        }
        if (!root_.find("status")) {
            root_.refuse(R"(is no result, since it lacks the key "status")");
        }
        if (root_.find("outcome")) {
            root_.refuse("holds the one answer of a choice, and not a whole solution");
        }
        root_.allow_keys({"format",
                          "status",
                          "c",
                          "epsilon",
                          "gap",
                          "accuracy",
                          "minimality_gap",
                          "witness",
                          "image",
                          "solution",
                          "solution_directions",
                          "front",
                          "multipliers",
                          "dual",
                          "incidence",
                          "adjacency",
                          "rests_on_milp_bounds",
                          "statistics",
                          "objectives",
                          "variables",
                          "constraints",
                          "runaway",
                          "conflict",
                          "pre_images",
                          "centre",
                          "natural_cone",
                          "polyhedron",
                          "volume",
                          "chebyshev_centre",
                          "chebyshev_radius",
                          "nearest",
                          "shortfall",
                          "extents"});
        require_names("objectives", problem.objective_names);
    }

    [[nodiscard]] VectorResult<Scalar> vector_result() const {
        VectorResult<Scalar> result;
        require_names("variables", variable_names(*problem_));
        read_summary(result, [&](const JsonValue& x) { return whole_point(x, 0); });
        result.front = front([&](const JsonValue& x) { return whole_point(x, 1); });
        const std::optional<JsonValue> pre_images = present(root_, "pre_images");
        result.has_points = !pre_images || pre_images->boolean();
        for (const auto& [key, points] :
             {std::pair("solution", &result.points), {"solution_directions", &result.directions}}) {
            for (const JsonValue& item : items_of(root_, key)) {
                if (const auto value = item.find("value")) {
                    value->refuse("belongs to a set problem; are the problem's decisions missing (--decisions)?");
                }
                item.allow_keys({"x"});
                points->emplace_back(whole_point(item.at("x"), points == &result.points ? 1 : 0).sparseView());
            }
        }
        for (const JsonValue& item : items_of(root_, "multipliers")) {
            result.multipliers.emplace_back(dense(item, problem_->constraints.B.rows()).sparseView());
        }
        result.incidence = index_lists("incidence");
        return result;
    }

    [[nodiscard]] IndexLists index_lists(std::string_view key) const {
        IndexLists lists;
        for (const JsonValue& list : items_of(root_, key)) {
            lists.push_back(indices(list));
        }
        return lists;
    }

    [[nodiscard]] std::optional<GeometricDual<Scalar>> dual() const {
        const std::optional<JsonValue> stored = present(root_, "dual");
        if (!stored) {
            return std::nullopt;
        }
        stored->allow_keys({"c", "image", "facet_of_vertex"});
        GeometricDual<Scalar> read;
        read.c = dense(stored->at("c"), q_);
        read.image = polyhedron(*stored, "image");
        read.facet_of_vertex = indices(stored->at("facet_of_vertex"));
        return read;
    }

    [[nodiscard]] SetResult<Scalar> set_result(const SetProblem<Scalar>& problem) const {
        const Index decisions = std::ssize(problem.decisions());
        require_names("variables", variable_names(problem));
        SetResult<Scalar> result;
        read_summary(result, [&](const JsonValue& x) { return dense(x, decisions); });
        result.front = front([&](const JsonValue& x) { return dense(x, decisions); });
        result.minimality_gap = share(root_, "minimality_gap");
        for (const JsonValue& item : items_of(root_, "solution")) {
            result.minimizers.push_back(minimizer(item, decisions));
            if (item.find("minimality_gap") || !result.minimality_gaps.empty()) {
                result.minimality_gaps.resize(result.minimizers.size());
                result.minimality_gaps.back() = share(item, "minimality_gap");
            }
            if (result.status == Status::stopped) {
                const auto minimal = item.find("minimal");
                result.proven.push_back(minimal && minimal->boolean());
            }
        }
        for (const JsonValue& item : items_of(root_, "solution_directions")) {
            result.directions.push_back(minimizer(item, decisions));
        }
        return result;
    }

private:
    /// A member that is null counts as absent.
    static std::optional<JsonValue> present(const JsonValue& object, std::string_view key) {
        const std::optional<JsonValue> member = object.find(key);
        return member && member->kind() != JsonKind::null ? member : std::nullopt;
    }

    static std::vector<JsonValue> items_of(const JsonValue& object, std::string_view key) {
        const std::optional<JsonValue> member = present(object, key);
        return member ? member->items() : std::vector<JsonValue>();
    }

    static std::optional<double> share(const JsonValue& object, std::string_view key) {
        const std::optional<JsonValue> member = present(object, key);
        if (member && member->number<double>() < 0) {
            member->refuse("is negative");
        }
        return member ? std::optional(member->number<double>()) : std::nullopt;
    }

    static Index whole_number(const JsonValue& value) {
        const mpq_class number = value.number<Rational>().gmp();
        if (number < 0 || number.get_den() != 1 || !number.get_num().fits_slong_p()) {
            value.refuse("must be a whole number, and not negative");
        }
        return number.get_num().get_si();
    }

    static std::vector<Index> indices(const JsonValue& list) {
        std::vector<Index> all;
        for (const JsonValue& item : list.items()) {
            all.push_back(whole_number(item));
        }
        return all;
    }

    static void require_size(const JsonValue& value, Index size, Index expected) {
        if (size != expected) {
            value.refuse("has " + std::to_string(size) + " entries where this problem needs " +
                         std::to_string(expected) + "; does the result belong to another problem?");
        }
    }

    static Vector<Scalar> dense(const JsonValue& value, Index size) {
        const std::vector<JsonValue> entries = value.items();
        require_size(value, std::ssize(entries), size);
        Vector<Scalar> vector(size);
        for (Index i = 0; i < size; ++i) {
            vector(i) = entries[i].number<Scalar>();
        }
        return vector;
    }

    /// A point u or a direction, which may leave out its `constant`, the entry of the column that carries constants.
    [[nodiscard]] Vector<Scalar> whole_point(const JsonValue& value, int constant) const {
        const Index n = problem_->P.cols();
        if (!has_constant_column(problem_->constraints) || std::ssize(value.items()) == n) {
            return dense(value, n);
        }
        Vector<Scalar> u = Vector<Scalar>::Constant(n, constant);
        u.head(n - 1) = dense(value, n - 1);
        return u;
    }

    /// Where both the result and the problem have names, they must agree.
    void require_names(std::string_view key, const std::vector<std::string>& own) const {
        const std::vector<JsonValue> stored = items_of(root_, key);
        for (std::size_t k = 0; k < std::min(stored.size(), own.size()); ++k) {
            if (stored[k].string() != as_utf8(own[k])) {
                stored[k].refuse("has " + quoted_name(stored[k].string()) + " where this problem has " +
                                 quoted_name(own[k]) + "; were other objectives or decisions chosen for the solve?");
            }
        }
    }

    [[nodiscard]] Restriction restriction(const JsonValue& item) const {
        const bool is_row = item.find("row").has_value();
        const std::string_view kind = is_row ? "row" : "column";
        item.allow_keys({kind, "bound", "name"});
        const JsonValue bound = item.at("bound");
        if (bound.string() != "lower" && bound.string() != "upper") {
            bound.refuse("is " + excerpt(bound.string()) + ", not lower or upper");
        }
        const Index index = whole_number(item.at(kind));
        const auto& names = is_row ? problem_->constraints.row_names : problem_->constraints.column_names;
        if (const auto name = item.find("name");
            name && index < std::ssize(names) && name->string() != as_utf8(names[index])) {
            name->refuse("is " + quoted_name(name->string()) + ", but this problem has " + quoted_name(names[index]) +
                         " there");
        }
        return {is_row, index, bound.string() == "upper"};
    }

    static Matrix<Scalar> rows(const JsonValue& polyhedron, std::string_view key, Index width) {
        const std::optional<JsonValue> list = present(polyhedron, key);
        Matrix<Scalar> matrix = list ? read_rows<Scalar>(*list) : Matrix<Scalar>();
        if (matrix.rows() == 0) {
            return Matrix<Scalar>(0, width);
        }
        if (width > 1 && is_flat(*list)) {
            matrix = Matrix<Scalar>(matrix.transpose());
        }
        require_size(*list, matrix.cols(), width);
        return matrix;
    }

    [[nodiscard]] Polyhedron<Scalar> polyhedron(const JsonValue& object, std::string_view key) const {
        const std::optional<JsonValue> lists = present(object, key);
        if (!lists) {
            return {};
        }
        lists->allow_keys({"vertices", "directions", "lines", "facets", "equations"});
        return trusted(Description<Scalar>{rows(*lists, "vertices", q_), rows(*lists, "directions", q_),
                                           rows(*lists, "lines", q_), rows(*lists, "facets", q_ + 1),
                                           rows(*lists, "equations", q_ + 1)});
    }

    [[nodiscard]] Minimizer<Scalar> minimizer(const JsonValue& item, Index decisions) const {
        item.allow_keys({"x", "value", "minimal", "minimality_gap"});
        Minimizer<Scalar> read{dense(item.at("x"), decisions), {}};
        read.value = polyhedron(item, "value");
        return read;
    }

    template <class ReadX>
    [[nodiscard]] std::optional<std::vector<Piece<Scalar>>> front(ReadX read_x) const {
        if (!present(root_, "front")) {
            return std::nullopt;
        }
        std::vector<Piece<Scalar>> pieces;
        for (const JsonValue& item : items_of(root_, "front")) {
            item.allow_keys({"vertices", "x", "dominated", "directions"});
            Piece<Scalar>& piece = pieces.emplace_back();
            piece.vertices = outcomes(item, "vertices");
            piece.directions = outcomes(item, "directions");
            if (piece.vertices.empty()) {
                item.refuse("has a piece without a vertex");
            }
            for (const JsonValue& x : for_each_vertex(item, "x", piece)) {
                piece.points.emplace_back(read_x(x).sparseView());
            }
            for (const JsonValue& mark : for_each_vertex(item, "dominated", piece)) {
                piece.dominated.push_back(mark.boolean());
            }
            piece.dominated.resize(piece.vertices.size());
        }
        return pieces;
    }

    [[nodiscard]] std::vector<Vector<Scalar>> outcomes(const JsonValue& object, std::string_view key) const {
        const Matrix<Scalar> all = rows(object, key, q_);
        std::vector<Vector<Scalar>> list;
        for (Index i = 0; i < all.rows(); ++i) {
            list.emplace_back(all.row(i).transpose());
        }
        return list;
    }

    /// The items of a list that is absent, or has one for each vertex.
    static std::vector<JsonValue> for_each_vertex(const JsonValue& item, std::string_view key,
                                                  const Piece<Scalar>& piece) {
        std::vector<JsonValue> all = items_of(item, key);
        if (present(item, key) && all.size() != piece.vertices.size()) {
            item.at(key).refuse("has " + std::to_string(all.size()) + " items, but needs one for each of the piece's " +
                                std::to_string(piece.vertices.size()) + " vertices");
        }
        return all;
    }

    [[nodiscard]] Status status() const {
        const JsonValue name = root_.at("status");
        const auto place = std::ranges::find(status_names, name.string()) - status_names.begin();
        if (place == std::ssize(status_names)) {
            name.refuse("is " + excerpt(name.string()) + ", not solved, infeasible, unbounded, no_solution or stopped");
        }
        return static_cast<Status>(place);
    }

    template <class ReadX>
    void read_summary(Result<Scalar>& result, ReadX read_x) const {
        result.status = status();
        result.image = polyhedron(root_, root_.find("image") ? "image" : "polyhedron");
        result.natural_cone = polyhedron(root_, "natural_cone");
        if (const auto centre = present(root_, "centre")) {
            result.centre = dense(*centre, q_);
        }
        const auto c = present(root_, "c");
        result.c = c ? dense(*c, q_) : interior_direction(*problem_);
        if (const auto epsilon = present(root_, "epsilon")) {
            result.epsilon = epsilon->template number<Scalar>();
            if (result.epsilon < 0) {
                epsilon->refuse("is negative");
            }
        }
        if (const auto gap = present(root_, "gap")) {
            result.gap = gap->template number<Scalar>();
        }
        result.accuracy = share(root_, "accuracy");
        if (const auto witness = present(root_, "witness")) {
            witness->allow_keys({"x", "y"});
            result.witness = Witness<Scalar>();
            result.witness->x = read_x(witness->at("x"));
            result.witness->y = dense(witness->at("y"), q_);
        }
        for (const JsonValue& item : items_of(root_, "conflict")) {
            result.conflict.push_back(restriction(item));
        }
        if (const auto statistics = present(root_, "statistics")) {
            result.statistics = read_statistics(*statistics);
        }
    }

    /// Statistics claim nothing about the problem, so other keys may stand among them.
    static Statistics read_statistics(const JsonValue& object) {
        const auto count = [&](std::string_view key) {
            const auto member = present(object, key);
            return member ? whole_number(*member) : 0;
        };
        const auto seconds = present(object, "seconds");
        return {count("lps"),
                count("minimality_lps"),
                seconds ? seconds->template number<double>() : 0,
                count("refined_lps"),
                count("exact_lps"),
                count("exact_hulls"),
                count("exact_decisions"),
                count("exact_solves"),
                count("milps")};
    }

    JsonValue root_;
    const VectorProblem<Scalar>* problem_;
    Index q_;
};

template <Number Scalar>
VectorResult<Scalar> parse_result(const JsonTree& tree, const VectorProblem<Scalar>& problem) {
    validate(problem);
    return ResultReader<Scalar>(tree, problem).vector_result();
}

template <Number Scalar>
SetResult<Scalar> parse_result(const JsonTree& tree, const SetProblem<Scalar>& problem) {
    return ResultReader<Scalar>(tree, problem.relaxation()).set_result(problem);
}

} // namespace setopt::detail
