#pragma once

// Phase 1: the upper image {P u : u is feasible} + C of a vector linear program, with a pre-image for each vertex. For
// a set problem that program is the vectorial relaxation, in which decisions and auxiliary variables are alike.

#include <setopt/vector/detail/benson/compute_image.hpp>
#include <setopt/vector/detail/benson/image_search.hpp>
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
        : form(Standardizer<Scalar>(problem, options).build()),
          journal(options.is_saved ? context.journal() : Journal()), problem_(problem), context_(context),
          options_(options) {
        slack = {interior_direction(problem), from_decimal<Scalar>(context.options.epsilon)};
    }

    PhaseOne(const PhaseOne&) = delete;
    PhaseOne& operator=(const PhaseOne&) = delete;
    ~PhaseOne() = default;

    StandardForm<Scalar> form;
    Slack<Scalar> slack;
    std::optional<Oracle<Scalar>> oracle;
    PayoffTable<Scalar> payoff;
    std::optional<Image<Scalar>> image;
    Journal journal;

    void find_payoff_table() {
        if (typename Oracle<Scalar>::Start start; journal.restore("table", form, payoff, start)) {
            oracle.emplace(form, context_, 0, start);
            return;
        }
        fit_form_to_table();
        // An unbounded table that has not followed its rays would not serve a run that does.
        if (journal.is_open() && (!is_unbounded() || payoff.recession)) {
            journal.keep("table", form, payoff, oracle->start());
            journal.set("first table", nullptr);
        }
    }

    // These need the payoff table.

    [[nodiscard]] bool is_infeasible() const { return payoff.points.empty(); }
    [[nodiscard]] bool is_unbounded() const { return !payoff.rays.empty(); }

    /// From now on the image's extents are the units of accuracy.
    const Image<Scalar>& find_image() {
        if (const double share = context_.options.relative_epsilon; share > 0) {
            slack = relative_slack(from_decimal<Scalar>(share), epsilon_generators(ordering_cone(problem_)),
                                   least_extents(form, payoff.points));
            form.epsilon_step = slack.c.cwiseQuotient(form.outcome_units.scale.cwiseAbs());
        }
        std::optional<Image<Scalar>> saved = saved_image();
        take_image(saved ? std::move(*saved) : begin_search().run());
        if (!saved) {
            keep_image();
        }
        take_units(image->vertices, image->unit);
        slack.centre = image->centre;
        for (Index i = 0; i < slack.centre.size(); ++i) {
            slack.centre(i) = form.outcome_units.to_user(i, slack.centre(i));
        }
        return *image;
    }

    /// After a stop: if there is a point but no image yet, the part found so far becomes the image.
    void take_partial_result() {
        if (!image && !payoff.points.empty()) {
            if (!search_) {
                take_first_units();
                begin_search();
            }
            take_image(search_->take_partial_result());
        }
    }

private:
    /// In doubles this moves and magnifies the form until its solutions vary by about 1.
    void fit_form_to_table() {
        if constexpr (is_exact<Scalar>) {
            solve_payoff_table();
        } else {
            if (!finds_point() && !form.contradictory) {
                retry_with_rounding();
            }
            for (int round = 0; round < 3 && !is_infeasible() && recenter(form, payoff.points); ++round) {
                solve_payoff_table();
            }
            if (!is_infeasible()) {
                sharpen(*oracle, payoff.points);
            }
        }
        take_first_units();
    }

    /// One that was found for the same epsilon, or for none.
    std::optional<Image<Scalar>> saved_image() {
        Slack<Scalar> met;
        if (!journal.restore("image", met.epsilon, met.c) ||
            !(is_zero(met.epsilon) || (met.epsilon == slack.epsilon && met.c == slack.c))) {
            return std::nullopt;
        }
        Image<Scalar> saved;
        journal.restore("image", slack.epsilon, slack.c, saved);
        return saved;
    }

    void keep_image() {
        journal.keep("image", slack.epsilon, slack.c, *image);
        journal.set("walk", nullptr);
        if (is_zero(slack.epsilon)) {
            journal.set("points", nullptr);
            journal.set("hull", nullptr);
        }
    }

    ImageSearch<Scalar>& begin_search() {
        search_ = std::make_unique<ImageSearch<Scalar>>(
            *oracle, payoff,
            ImageOptions<Scalar>{.epsilon = slack.epsilon,
                                 .keep_u = options_.keep_u || journal.is_open(), // a later run may ask for them
                                 .is_main = true,
                                 .journal = journal});
        return *search_;
    }

    void solve_payoff_table() {
        form.measure_width();
        // Only the first table has a cold start, and a form that a later run can make again.
        const Journal first = oracle ? Journal() : journal;
        auto start = oracle ? oracle->start() : typename Oracle<Scalar>::Start();
        const bool is_restored = first.restore("first table", payoff, start);
        oracle.emplace(form, context_, 0, start);
        if (!is_restored) {
            payoff = blank_payoff_table(*oracle, form.normals);
        }
        fill_payoff_table(payoff, *oracle, first);
        if (options_.follows_rays && is_unbounded()) {
            follow_rays();
        }
    }

    bool finds_point() {
        try {
            solve_payoff_table();
            return !is_infeasible();
        } catch (const NumericalError&) {
            return false;
        }
    }

    /// Far from the origin, rounding alone can part bounds that were meant to meet. A point found with that much
    /// tolerance only shows where to move the origin; the next table judges by the rounding at that place.
    void retry_with_rounding() requires(!is_exact<Scalar>) {
        double largest = 0;
        for (auto* list : {&form.program.rows, &form.program.columns}) {
            for_each_bound(*list, [&](Index, double bound) { largest = std::max(largest, std::abs(bound)); });
        }
        form.noise = tolerance::recentering * machine_epsilon * std::min(largest, tolerance::farthest_origin);
        const bool is_found = form.widened(0) > tolerance::feasibility && finds_point();
        form.noise = 0;
        if (is_found) {
            recenter(form, payoff.points);
        }
        solve_payoff_table();
    }

    /// Where weighted sums are unbounded, the table's points may lie far out along a ray and say nothing of the
    /// vertices. This finds the recession cone, and takes its normals as the extreme weights.
    void follow_rays() {
        const StandardForm<Scalar> cone_form = recession_form(form);
        Oracle<Scalar> cone_oracle(cone_form, context_);
        payoff.recession = compute_image(cone_oracle);
        Vectors<Scalar> normals;
        for (const Facet<Scalar>& facet : payoff.recession->facets) {
            normals.push_back(normalized(facet.w));
        }
        for (const Facet<Scalar>& equation : payoff.recession->equations) {
            normals.push_back(normalized(equation.w));
            normals.push_back(-normalized(equation.w));
        }
        PayoffTable<Scalar> second = payoff_table(*oracle, std::move(normals));
        if (!second.rays.empty() || second.points.empty()) {
            throw NumericalError("the recession cone of the image does not fit the image");
        }
        second.rays = std::move(payoff.rays);
        second.recession = std::move(payoff.recession);
        payoff = std::move(second);
    }

    void take_first_units() {
        if (is_infeasible()) {
            return;
        }
        take_units(payoff.points, NormalizedCoordinates<Scalar>(form, payoff.points, {}).unit());
        if constexpr (!is_exact<Scalar>) {
            form.resolution_scale = form.resolution_scale.cwiseMin(form.extents);
            form.choose_rounding();
        }
    }

    /// Rationals need none, unless their answers are rounded.
    void take_units(const std::vector<ImagePoint<Scalar>>& points, [[maybe_unused]] const Vector<Scalar>& resolved_on) {
        if constexpr (!is_exact<Scalar>) {
            form.extents = Extents(form, points, {}).unit;
            form.resolution_scale = resolved_on;
            oracle->allow_error(std::nullopt);
        } else if (context_.is_rounded) {
            form.resolution_scale = form.extents = Extents(form, points, {}).unit;
        }
    }

    void take_image(Image<Scalar> found) {
        image = std::move(found);
        for (std::size_t k = 0; k < image->vertices.size(); ++k) {
            image->vertices[k].number = k;
        }
        // Freeing a million facets takes a second, and cannot be stopped.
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
        });
    }

    const VectorProblem<Scalar>& problem_;
    Context<Scalar>& context_;
    FormOptions options_;
    std::unique_ptr<ImageSearch<Scalar>> search_;
};

} // namespace setopt::detail
