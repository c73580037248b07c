#pragma once

#include <setopt/polyhedron/detail/conversion.hpp>
#include <setopt/polyhedron/detail/queries.hpp>

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

namespace setopt::detail {

/// A value that the first thread to ask for computes. If that throws, the next one tries again.
template <class Value>
class Lazy {
public:
    template <class Compute>
    const Value& get(Compute compute) const {
        if (!is_ready_.load(std::memory_order_acquire)) {
            const std::lock_guard<std::mutex> held(mutex_);
            if (!is_ready_.load(std::memory_order_relaxed)) {
                value_ = compute();
                is_ready_.store(true, std::memory_order_release);
            }
        }
        return value_;
    }

private:
    mutable std::mutex mutex_;
    mutable Value value_{};
    mutable std::atomic<bool> is_ready_ = false;
};

/// What the copies of a polyhedron share: the lists as given, and what has been derived from them.
template <Number Scalar>
class Representations {
public:
    /// Both kinds of list, already canonical.
    explicit Representations(Description<Scalar> lists) : lists_(std::move(lists)) {}

    Representations(Description<Scalar> lists, Given given)
        : lists_(std::move(lists)), given_(given), derive_(derive), is_infeasible_(is_infeasible) {}

    /// Lists to be shown as they are, perhaps without facets. `remains` is kept, since freeing it takes long.
    Representations(Description<Scalar> lists, bool has_facets, std::shared_ptr<const void> remains)
        : Representations(std::move(lists), Given::generators) {
        given_ = has_facets ? std::nullopt : given_;
        is_deferred_ = !has_facets;
        remains_ = std::move(remains);
    }

    [[nodiscard]] bool is_deferred() const { return is_deferred_; }
    [[nodiscard]] const std::shared_ptr<const void>& remains() const { return remains_; }

    [[nodiscard]] Index ambient_dimension() const { return lists_.vertices.cols(); }

    /// Whether `lists(kind)` needs no conversion.
    [[nodiscard]] bool has(Given kind) const { return !given_ || *given_ == kind; }

    /// Lists in which those of this kind are valid, though perhaps redundant.
    [[nodiscard]] const Description<Scalar>& lists(Given kind) const { return has(kind) ? lists_ : canonical(kind); }
    [[nodiscard]] Matrix<Scalar> rows(Given kind) const { return cone_rows(lists(kind), kind); }

    /// Lists in which those of this kind are canonical. In many dimensions the other kind may be far too long to list.
    [[nodiscard]] const Description<Scalar>& canonical(Given kind) const {
        constexpr Index most_for_enumeration = 10;
        if (!given_ || (is_deferred() && kind == Given::generators)) {
            return lists_;
        }
        const bool is_one_sided = *given_ == kind && ambient_dimension() > most_for_enumeration;
        return (is_one_sided ? reduced_ : converted_).get([&] { return derive_(*this, *given_, is_one_sided); });
    }

    [[nodiscard]] bool is_known_empty() const { return has(Given::generators) && lists_.vertices.rows() == 0; }
    [[nodiscard]] bool is_empty() const {
        return has(Given::generators) ? is_known_empty() : is_empty_.get([&] { return is_infeasible_(*this); });
    }

    /// Whether all these rows (y, h) lie in the cone.
    [[nodiscard]] bool holds(const Matrix<Scalar>& generators) const {
        return has(Given::inequalities) ? satisfy(rows(Given::inequalities), generators)
                                        : generate(rows(Given::generators), generators);
    }

    /// Whether `inner` is a subset; neither may be empty. Only testing inequalities against generators needs a
    /// conversion, and the shorter list is converted.
    [[nodiscard]] bool holds(const Representations& inner) const {
        const Index outer_size = lists_.vertices.rows() + lists_.directions.rows();
        if (inner.has(Given::generators) || (!has(Given::inequalities) && inner.lists_.facets.rows() < outer_size)) {
            return holds(inner.rows(Given::generators));
        }
        return generate(inner.rows(Given::inequalities), rows(Given::inequalities));
    }

private:
    static Description<Scalar> derive(const Representations& self, Given given, bool is_one_sided) {
        if (!is_one_sided) {
            return convert(self.lists_, given, default_dualizers<Scalar>(), {});
        }
        return self.is_empty()
                   ? empty_lists<Scalar>(self.ambient_dimension())
                   : canonical_lists(self.lists_, given, {reduce_by_lps<Rational>, reduce_by_lps<double>}, {});
    }

    /// Whether the inequalities imply h <= 0.
    static bool is_infeasible(const Representations& self) {
        return generate<Scalar>(self.rows(Given::inequalities), -above_infinity<Scalar>(self.ambient_dimension()));
    }

    Description<Scalar> lists_;
    std::optional<Given> given_;
    bool is_deferred_ = false;
    std::shared_ptr<const void> remains_;
    // Pointers, so that code that only reads a solver's results compiles no conversion and no LP.
    Description<Scalar> (*derive_)(const Representations&, Given, bool) = nullptr;
    bool (*is_infeasible_)(const Representations&) = nullptr;
    Lazy<Description<Scalar>> converted_;
    Lazy<Description<Scalar>> reduced_;
    Lazy<bool> is_empty_;
};

} // namespace setopt::detail
