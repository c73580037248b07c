#pragma once

// Phase 1: the upper image {P u : u is feasible} + C of a vector linear program, with a pre-image for each vertex. For
// a set problem that program is the vectorial relaxation, in which decisions and auxiliary variables are alike.

#include <setopt/vector/detail/benson/compute_image.hpp>
#include <setopt/vector/detail/benson/image_search.hpp>
#include <setopt/vector/detail/decomposition/choice.hpp>
#include <setopt/vector/detail/decomposition/decomposed_oracle.hpp>
#include <setopt/vector/detail/form/presolve_log.hpp>
#include <setopt/vector/detail/form/recentering.hpp>
#include <setopt/vector/detail/form/standardize.hpp>
#include <setopt/vector/detail/relative_epsilon.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace setopt::detail {

template <Number Scalar>
class PhaseOne {
public:
    PhaseOne(const VectorProblem<Scalar>& problem, const FormOptions& options, Context<Scalar>& context)
        : slack{interior_direction(problem), from_decimal<Scalar>(context.options.epsilon)},
          journal(options.is_main ? context.journal() : Journal()), problem_(problem), context_(context),
          options_(options) {
        begin_phase("presolve");
        choose_presolve();
        form = Standardizer<Scalar>(problem, options_).build();
        if (options.is_main) {
            log_presolve(problem.constraints, form, context.monitor);
            choose_decomposition();
        }
    }

    PhaseOne(const PhaseOne&) = delete;
    PhaseOne& operator=(const PhaseOne&) = delete;
    ~PhaseOne() = default;

    StandardForm<Scalar> form; ///< `find_payoff_table` may replace it, together with the oracle
    ImageScale<Scalar> scale;
    Slack<Scalar> slack;
    std::unique_ptr<Oracle<Scalar>> oracle;
    PayoffTable<Scalar> payoff;
    std::optional<Image<Scalar>> image;
    Journal journal;
    /// The oracle, if the table's points come from bounds. The image's then need not be vertices of the true one.
    DecomposedOracle* decomposed = nullptr;

    [[nodiscard]] Workspace<Scalar> space() const { return {form, scale, context_}; }

    void find_payoff_table() {
        begin_phase("payoff table");
        const bool is_restored = try_restore_table("table");
        if (!is_restored) {
            fit_form_to_table();
        }
        take_first_scale();
        // An unbounded table that has not followed its rays would not serve a run that does.
        if (!is_restored && journal.is_open() && (!is_unbounded() || payoff.recession)) {
            journal.keep("table", coordinates(), payoff, oracle->start());
            journal.drop("first table");
        }
    }

    // These need the payoff table.

    [[nodiscard]] bool is_infeasible() const { return payoff.points.empty(); }
    [[nodiscard]] bool is_unbounded() const { return !payoff.rays.empty(); }

    /// Computes or restores the image. Afterwards `scale` holds its extents.
    const Image<Scalar>& find_image() {
        begin_phase("image");
        if (const double share = context_.options.relative_epsilon; share > 0) {
            slack = relative_slack(from_decimal<Scalar>(share), epsilon_generators(ordering_cone(problem_)),
                                   least_extents(form, payoff.points, payoff.least_extents));
        }
        std::optional<Image<Scalar>> saved = saved_image();
        take_image(saved ? std::move(*saved) : search_image());
        if (!saved) {
            keep_image();
        }
        take_scale(image->vertices, image->unit);
        return *image;
    }

    /// After a stop: if there is a point but no image yet, the part found so far becomes the image.
    void take_partial_result() {
        if (!image && !payoff.points.empty()) {
            if (!search_) {
                take_first_scale();
                begin_search();
            }
            take_image(search_->take_partial_result());
        }
    }

private:
    void begin_phase(const char* name) const {
        if (options_.is_main) {
            context_.run->phases.begin(name);
        }
    }

    /// A run that resumes one with whole LPs goes on with those.
    void choose_decomposition() {
        if constexpr (!is_exact<Scalar>) {
            if (!journal.find("table") && !journal.find("first table")) {
                split_ = choose_split(form, context_.options, context_.monitor);
                journal = split_ ? context_.split_journal() : journal;
            }
        }
    }

    void renew_oracle(OracleStart<Scalar> start) {
        if constexpr (!is_exact<Scalar>) {
            if (split_) {
                oracle.reset();
                auto own = std::make_unique<DecomposedOracle>(space(), *split_, journal);
                decomposed = own.get();
                oracle = std::move(own);
                return;
            }
        }
        decomposed = nullptr;
        oracle = make_oracle(space(), std::move(start));
    }

    // The payoff table.

    /// Returns false if there is no decomposition, or none any more.
    bool try_bracket_table() {
        if constexpr (!is_exact<Scalar>) {
            if (split_) {
                payoff = blank_payoff_table(form, form.cone.normals);
                renew_oracle({});
                if (!decomposed->fill(payoff)) {
                    split_.reset();
                    oracle.reset();
                    decomposed = nullptr;
                    journal = context_.journal();
                }
            }
        }
        return split_.has_value();
    }

    /// Solves the payoff table. In doubles it shifts and rescales the form until the solutions vary by about 1.
    void fit_form_to_table() {
        if constexpr (is_exact<Scalar>) {
            solve_payoff_table();
        } else {
            if (!try_payoff_table() && !form.contradictory) {
                retry_with_rounding();
            }
            for (int round = 0; round < 3 && !is_infeasible() && try_recenter(); ++round) {
                solve_payoff_table();
            }
            if (!is_infeasible() && !split_) { // that would take whole LPs
                resolve_to_extents(*oracle, payoff.points);
            }
        }
    }

    void solve_payoff_table() {
        if (try_bracket_table()) {
            return;
        }
        // Only the first table starts cold and may take long, so only its progress is saved.
        const Journal first = oracle ? Journal() : journal;
        const bool is_begun = !oracle && try_restore_table("first table");
        if (!is_begun) {
            renew_oracle(oracle ? oracle->start() : OracleStart<Scalar>());
            payoff = blank_payoff_table(form, form.cone.normals);
            if (!begin_payoff_table(payoff, *oracle)) {
                return;
            }
        }
        const auto find_rows = [&] { find_payoff_rows(payoff, *oracle, first); };
        first.is_open() ? first.track("first table", find_rows, coordinates(), payoff, oracle->start()) : find_rows();
        finish_payoff_table(payoff, *oracle);
        if (options_.follows_rays && is_unbounded()) {
            follow_rays();
        }
    }

    bool try_payoff_table() {
        return !failure_of([&] { solve_payoff_table(); }) && !is_infeasible();
    }

    /// Recentres the form on the table's points if it needs that. Returns whether it did.
    bool try_recenter() requires(!is_exact<Scalar>) {
        std::optional<StandardForm<Scalar>> moved = recentered(form, payoff.points);
        if (moved) {
            form = std::move(*moved);
        }
        return moved.has_value();
    }

    /// Far from the origin, rounding alone can make a problem infeasible. This retries with a wider tolerance, moves
    /// the origin to the point found, and solves again with the tolerance for that origin.
    void retry_with_rounding() requires(!is_exact<Scalar>) {
        const std::vector<double> bounds = bound_sizes(form.program);
        const double largest = bounds.empty() ? 0 : *std::max_element(bounds.begin(), bounds.end());
        form.conditioning.noise =
            tolerance::recentering * machine_epsilon * std::min(largest, tolerance::farthest_origin);
        const bool is_found = form.conditioning.widened(0) > tolerance::feasibility && try_payoff_table();
        form.conditioning.noise = 0;
        if (is_found) {
            try_recenter();
        }
        solve_payoff_table();
    }

    /// Where weighted sums are unbounded, the table's points may lie far out along a ray and say nothing of the
    /// vertices. This finds the recession cone, and takes its normals as the extreme weights.
    void follow_rays() {
        // Its angles multiply in the hull of the directions, which cannot have exact signs.
        if (form.cone.is_nearly_degenerate()) {
            throw NumericalError("the cone is too thin or too flat for doubles to tell the image's directions");
        }
        const StandardForm<Scalar> cone_form = recession_form(form);
        const ImageScale<Scalar> cone_scale = scale.of_cone(form.objective_count());
        payoff.recession = compute_image(*make_oracle(space().on(cone_form, cone_scale)));
        Vectors<Scalar> normals;
        for_each_halfspace(*payoff.recession,
                           [&](const Facet<Scalar>& side) { normals.push_back(normalized(side.w)); });
        PayoffTable<Scalar> second = payoff_table(*oracle, std::move(normals));
        if (!second.rays.empty() || second.points.empty()) {
            throw NumericalError("the recession cone of the image does not fit the image");
        }
        second.rays = std::move(payoff.rays);
        second.recession = std::move(payoff.recession);
        payoff = std::move(second);
    }

    // The scale. Rationals need none, unless their answers are rounded.

    void take_first_scale() {
        if (is_infeasible()) {
            return;
        }
        take_scale(payoff.points, NormalizedCoordinates<Scalar>(form, payoff.points, {}).unit());
        if constexpr (!is_exact<Scalar>) {
            scale.resolution = scale.resolution.cwiseMin(scale.extents);
            scale.column_rounding = column_rounding(form, scale.least_unit());
        }
    }

    void take_scale(const std::vector<ImagePoint<Scalar>>& points, [[maybe_unused]] const Vector<Scalar>& resolved_on) {
        if constexpr (!is_exact<Scalar>) {
            scale.extents = Extents(form, points, {}).unit;
            scale.resolution = resolved_on;
            scale.noise = form.conditioning.widened(0);
            oracle->error_goal.reset();
        } else if (context_.is_rounded) {
            scale.resolution = scale.extents = Extents(form, points, {}).unit;
        }
    }

    // The image.

    /// Phase 2 moves decisions by cuts, which never quite arrive at a vertex. So after a decomposed phase 1, a part of
    /// the epsilon is spent on moving the image into the values.
    Image<Scalar> search_image() {
        Scalar margin = 0;
        if constexpr (!is_exact<Scalar>) {
            if (decomposed != nullptr) {
                decomposed->yield_if_too_fine(slack.step_in(form) * slack.epsilon);
                margin = form.decisions.empty() ? 0 : slack.epsilon / 16;
            }
        }
        Image<Scalar> found = begin_search(margin).run();
        if (margin > 0) {
            translate(found, Vector<Scalar>(slack.step_in(form) * margin));
        }
        return found;
    }

    ImageSearch<Scalar>& begin_search(const Scalar& margin = 0) {
        search_ = std::make_unique<ImageSearch<Scalar>>(
            *oracle, payoff,
            ImageOptions<Scalar>{.epsilon = slack.epsilon - margin,
                                 .epsilon_step = slack.step_in(form),
                                 .keep_u = options_.keep_u || journal.is_open(), // a later run may ask for them
                                 .uses_pool = true,
                                 .journal = journal});
        return *search_;
    }

    void take_image(Image<Scalar> found) {
        image = std::move(found);
        slack.centre = image->centre;
        for (Index i = 0; i < slack.centre.size(); ++i) {
            slack.centre(i) = form.postsolve.outcomes.to_user(i, slack.centre(i));
        }
        for (std::size_t k = 0; k < image->vertices.size(); ++k) {
            image->vertices[k].number = k;
        }
        // Freeing a million facets takes a second and would delay a stop, so the result keeps the search alive.
        constexpr std::size_t many = is_exact<Scalar> ? 10'000 : 50'000;
        if (context_.monitor.can_stop() &&
            (!image->has_facets || image->vertices.size() + image->facets.size() > many)) {
            image->remains = std::move(search_);
        }
        search_.reset();
        context_.monitor.publish([&](Progress& progress) {
            progress.vertices = image->vertices.size();
            progress.facets = image->facets.size();
            progress.gap.reset();
            progress.relative_gap.reset();
        });
    }

    // The checkpoint.

    [[nodiscard]] StoredCoordinates<Scalar> coordinates() const {
        return {form.postsolve, form.conditioning.noise, options_.keep_rows, options_.reduces};
    }

    /// A run that resumes has the presolve that it began with, whatever the options say now.
    void choose_presolve() {
        options_.keep_rows = options_.keep_rows || !context_.options.presolve;
        if (StoredCoordinates<Scalar> stored; journal.restore("table", stored) ||
                                              journal.restore("first table", stored) ||
                                              (options_.is_main && context_.split_journal().restore("table", stored))) {
            options_.keep_rows = stored.keeps_rows;
            options_.reduces = stored.is_reduced;
        }
    }

    /// Restores the payoff table, its form and its last basis. Returns false if there is no such section.
    bool try_restore_table(const char* section) {
        StoredCoordinates<Scalar> stored;
        OracleStart<Scalar> start;
        if (!journal.restore(section, stored, payoff, start)) {
            return false;
        }
        // A first table of format 1 has no stored coordinates. It uses those of the form as first built.
        if (stored.postsolve.outcomes.scale.size() > 0) {
            if (stored.postsolve.kept_columns != form.postsolve.kept_columns ||
                stored.postsolve.kept_rows != form.postsolve.kept_rows) {
                journal.refuse("has other rows or columns than presolve leaves of this problem");
            }
            form = Standardizer<Scalar>(problem_, options_).build(&stored.postsolve);
            if constexpr (!is_exact<Scalar>) {
                move_as_before(form, stored.postsolve, stored.noise);
            }
        }
        renew_oracle(std::move(start));
        return true;
    }

    /// The checkpoint's image, if it was found for the same epsilon and c, or without an epsilon.
    std::optional<Image<Scalar>> saved_image() {
        Slack<Scalar> met;
        if (!journal.restore("image", met) ||
            !(is_zero(met.epsilon) || (met.epsilon == slack.epsilon && met.c == slack.c))) {
            return std::nullopt;
        }
        Image<Scalar> saved;
        journal.restore("image", slack, saved);
        return saved;
    }

    void keep_image() {
        journal.keep("image", slack, *image);
        journal.drop("walk");
        if (is_zero(slack.epsilon)) {
            journal.drop("points");
            journal.drop("hull");
        }
    }

    const VectorProblem<Scalar>& problem_;
    Context<Scalar>& context_;
    FormOptions options_;
    std::optional<Split> split_;
    std::unique_ptr<ImageSearch<Scalar>> search_;
};

} // namespace setopt::detail
