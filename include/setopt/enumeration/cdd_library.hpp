#pragma once

// The one header that sees cddlib. Link cddgmp alone: it has dd_* in rationals and ddf_* in doubles.

#include <setopt/core/error.hpp>
#include <setopt/enumeration/interface.hpp>

#include <gmp.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <mutex>
#include <utility>
#include <vector>

#pragma push_macro("GMPRATIONAL")
#undef GMPRATIONAL
#define GMPRATIONAL
// clang-format off
#include <cddlib/setoper.h>
#include <cddlib/cdd.h>
// clang-format on
#pragma pop_macro("GMPRATIONAL")

#include <setopt/enumeration/cdd_undefine.hpp>

// NOLINTBEGIN(readability-identifier-naming): cddlib exports these two steps, but its header leaves them out
extern "C" {
void dd_DDInit(dd_ConePtr);
void dd_InitialDataSetup(dd_ConePtr);
void ddf_DDInit(ddf_ConePtr);
void ddf_InitialDataSetup(ddf_ConePtr);
}
// NOLINTEND(readability-identifier-naming)

namespace setopt::detail::cdd {

/// cddlib keeps scratch space in statics, so all calls share one lock.
inline std::unique_lock<std::mutex> lock() {
    static std::mutex mutex;
    static bool is_ready = false;
    std::unique_lock<std::mutex> held(mutex);
    if (!is_ready) {
        dd_set_global_constants();
        is_ready = true;
    }
    return held;
}

/// The two builds of cddlib under one set of names.
template <Number Scalar>
struct Library;

template <>
struct Library<Rational> {
    static constexpr auto inequality = dd_Inequality;
    static constexpr auto in_progress = dd_InProgress;
    static constexpr auto create = dd_CreatePolyhedraData;
    static constexpr auto destroy = dd_FreePolyhedra;
    static constexpr auto load = dd_ConeDataLoad;
    static constexpr auto order_rows = dd_DDInit;
    static constexpr auto find_basis = dd_FindInitialRays;
    static constexpr auto start = dd_InitialDataSetup;
    static constexpr auto next_row = dd_SelectNextHalfspace;
    static constexpr auto add_row = dd_AddNewHalfspace2;
    static void write(mpq_t target, const Rational& value) { mpq_set(target, value.gmp().get_mpq_t()); }
    static Rational read(const mpq_t value) { return Rational(mpq_class(value)); }
};

template <>
struct Library<double> {
    static constexpr auto inequality = ddf_Inequality;
    static constexpr auto in_progress = ddf_InProgress;
    static constexpr auto create = ddf_CreatePolyhedraData;
    static constexpr auto destroy = ddf_FreePolyhedra;
    static constexpr auto load = ddf_ConeDataLoad;
    static constexpr auto order_rows = ddf_DDInit;
    static constexpr auto find_basis = ddf_FindInitialRays;
    static constexpr auto start = ddf_InitialDataSetup;
    static constexpr auto next_row = ddf_SelectNextHalfspace;
    static constexpr auto add_row = ddf_AddNewHalfspace2;
    static void write(double* target, double value) { *target = value; }
    static double read(const double* value) { return *value; }
};

/// cddlib's double description of {r : H r >= 0}, for H of full column rank. It advances one row at a time, so that a
/// caller can stop it, let other threads in, and look at the signs that it has decided.
template <Number Scalar>
class Run {
    using Lib = Library<Scalar>;

public:
    explicit Run(const Matrix<Scalar>& H) {
        const auto held = lock();
        data_ = Lib::create(H.rows(), H.cols());
        data_->representation = Lib::inequality;
        data_->homogeneous = 1;
        for (Index i = 0; i < H.rows(); ++i) {
            for (Index j = 0; j < H.cols(); ++j) {
                Lib::write(data_->A[i][j], H(i, j));
            }
        }
        Lib::order_rows(Lib::load(data_));
        int found = 0;
        Lib::find_basis(data_->child, &found);
        is_started_ = found != 0 && data_->child->LinearityDim == 0;
        if (is_started_) {
            Lib::start(data_->child);
        }
    }

    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
    ~Run() {
        const auto held = lock();
        // cddlib forgets the edges of an unfinished run, and the last rays of a cone that shrinks to {0}.
        auto* cone = data_->child;
        for (long row = 0; row < cone->m_alloc; ++row) {
            for (auto* edge = cone->Edges[row]; edge != nullptr;) {
                std::free(std::exchange(edge, edge->Next)); // NOLINT(cppcoreguidelines-no-malloc)
            }
        }
        if (is_started_ && cone->RayCount == 0) {
            cone->ArtificialRay->Next = cone->NegHead;
        }
        Lib::destroy(data_);
    }

    /// False if cddlib, within its own tolerance, finds the rank deficient.
    [[nodiscard]] bool is_started() const { return is_started_; }
    [[nodiscard]] bool is_finished() const {
        return data_->child->CompStatus != Lib::in_progress || data_->child->Iteration > data_->child->m;
    }
    [[nodiscard]] std::int64_t ray_count() const { return data_->child->RayCount; }
    /// The rays on the last row added, which include all new ones. They end the list.
    [[nodiscard]] std::int64_t fresh_count() const {
        return data_->child->Iteration > data_->d + 1 ? data_->child->ZeroRayCount : ray_count();
    }

    void add_next_row() {
        const auto held = lock();
        auto* cone = data_->child;
        long row = 0;
        Lib::next_row(cone, cone->WeaklyAddedHalfspaces, &row);
        Lib::add_row(cone, row);
        set_addelem(cone->AddedHalfspaces, row);
        set_addelem(cone->WeaklyAddedHalfspaces, row);
        ++cone->Iteration;
    }

    /// Calls `visit(ray, lies_on)` for the last `count` rays; `lies_on(i)` is cddlib's opinion about row i.
    template <class Visit>
    void visit_last(std::int64_t count, Visit visit) const {
        Vector<Scalar> entries(data_->d);
        std::int64_t older = ray_count() - count;
        for (auto* ray = data_->child->FirstRay; ray != nullptr; ray = ray->Next) {
            if (older-- <= 0) {
                for (Index j = 0; j < entries.size(); ++j) {
                    entries(j) = Lib::read(ray->Ray[j]);
                }
                visit(entries, [ray](Index row) { return set_member(row + 1, ray->ZeroSet) != 0; });
            }
        }
    }

    [[nodiscard]] Matrix<Scalar> rays() const {
        std::vector<Vector<Scalar>> found;
        visit_last(ray_count(), [&](const Vector<Scalar>& ray, const auto& /*lies_on*/) { found.push_back(ray); });
        Matrix<Scalar> rows(std::ssize(found), data_->d);
        for (Index i = 0; i < rows.rows(); ++i) {
            rows.row(i) = found[i];
        }
        return rows;
    }

private:
    decltype(Lib::create(0, 0)) data_ = nullptr;
    bool is_started_ = false;
};

} // namespace setopt::detail::cdd
