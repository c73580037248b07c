#pragma once

// The one header that sees cddlib. Link cddgmp alone: it has dd_* in rationals and ddf_* in doubles.

#include <setopt/core/detail/vectors.hpp>
#include <setopt/enumeration/interface.hpp>

#include <gmp.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <mutex>
#include <new>
#include <tuple>
#include <type_traits>
#include <utility>

#ifndef __CDD_H // else the host has included it, and keeps its macros
#pragma push_macro("GMPRATIONAL")
#undef GMPRATIONAL
#define GMPRATIONAL
// clang-format off
#include <cddlib/setoper.h>
#include <cddlib/cdd.h>
// clang-format on
#pragma pop_macro("GMPRATIONAL")

#include <setopt/enumeration/detail/cdd_undefine.hpp>
#endif

static_assert(std::is_same_v<mytype, mpq_t>, "setopt links cddgmp, so define GMPRATIONAL before including cddlib");

// NOLINTBEGIN(readability-identifier-naming): cddlib exports these two steps, but its header leaves them out
extern "C" {
void dd_DDInit(dd_ConePtr);
void dd_InitialDataSetup(dd_ConePtr);
void ddf_DDInit(ddf_ConePtr);
void ddf_InitialDataSetup(ddf_ConePtr);
}
// NOLINTEND(readability-identifier-naming)

namespace setopt::detail::cdd {

/// A lock on cddlib, which keeps scratch space in statics. Its constants are globals that the host may change or free,
/// so ours replace them while the lock is held.
class Access {
public:
    Access() {
        static bool is_ready = false;
        exchange_constants();
        if (!std::exchange(is_ready, true)) {
            dd_set_global_constants();
        }
    }

    Access(const Access&) = delete;
    Access& operator=(const Access&) = delete;
    ~Access() { exchange_constants(); }

private:
    template <class... Globals>
    static void exchange_with_shelf(Globals&... globals) {
        static std::tuple<std::array<Globals, 1>...> shelf{};
        std::apply([&](auto&... ours) { (std::swap(ours[0], globals), ...); }, shelf);
    }

    static void exchange_constants() {
        exchange_with_shelf(dd_zero, dd_one, dd_purezero, dd_minuszero, dd_minusone, dd_debug, dd_log,
                            dd_choiceLPSolverDefault, dd_choiceRedcheckAlgorithm, dd_choiceLexicoPivotQ, ddf_zero,
                            ddf_one, ddf_purezero, ddf_minuszero, ddf_minusone, ddf_debug, ddf_log,
                            ddf_choiceLPSolverDefault, ddf_choiceRedcheckAlgorithm, ddf_choiceLexicoPivotQ);
    }

    static inline std::mutex mutex;
    std::lock_guard<std::mutex> held_{mutex};
};

/// cddlib crashes if an allocation fails. So each step first checks that several times the rays' memory is available.
inline void require_room(std::int64_t rays, Index rows, Index columns, std::size_t entry_size) {
    constexpr std::size_t margin = 4;
    constexpr std::size_t least = 1U << 20U;
    const std::size_t ray_size = 200 + static_cast<std::size_t>(rows) / 8 + entry_size * columns;
    void* volatile room = std::malloc(least + margin * ray_size * rays); // NOLINT(cppcoreguidelines-no-malloc)
    if (room == nullptr) {
        throw std::bad_alloc();
    }
    std::free(room); // NOLINT(cppcoreguidelines-no-malloc)
}

/// The two builds of cddlib under one set of names.
template <Number Scalar>
struct Library;

template <>
struct Library<Rational> {
    static constexpr auto inequality = dd_Inequality;
    static constexpr auto in_progress = dd_InProgress;
    static constexpr auto random_order = dd_RandomRow;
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
    static constexpr auto random_order = ddf_RandomRow;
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

/// Lexicographic order keeps degenerate cones small. A shuffle, the same each time, keeps nearly parallel rows apart.
enum class Order : std::uint8_t { lexicographic, shuffled };

/// cddlib's double description of {r : H r >= 0}, for H of full column rank. It advances one row at a time, so that a
/// caller can stop it, let other threads in, and look at the signs that it has decided.
template <Number Scalar>
class Run {
    using Lib = Library<Scalar>;

public:
    Run(const Matrix<Scalar>& H, Order order) {
        require_room(H.rows() + H.cols(), 0, H.cols(), entry_size);
        const Access access;
        data_ = Lib::create(H.rows(), H.cols());
        data_->representation = Lib::inequality;
        data_->homogeneous = 1;
        for (Index i = 0; i < H.rows(); ++i) {
            for (Index j = 0; j < H.cols(); ++j) {
                Lib::write(data_->A[i][j], H(i, j));
            }
        }
        Lib::load(data_);
        if (order == Order::shuffled) {
            data_->child->HalfspaceOrder = Lib::random_order;
        }
        Lib::order_rows(data_->child);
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
        const Access access;
        // cddlib leaks the edges of an unfinished run, and the last rays of a cone that shrinks to {0}.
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
    /// The number of rays on the last row added. They include all new ones, and stand at the end of the list.
    [[nodiscard]] std::int64_t fresh_count() const {
        return data_->child->Iteration > data_->d + 1 ? data_->child->ZeroRayCount : ray_count();
    }

    void add_next_row() {
        require_room(ray_count(), data_->m, data_->d, entry_size);
        const Access access;
        auto* cone = data_->child;
        long row = 0;
        Lib::next_row(cone, cone->WeaklyAddedHalfspaces, &row);
        Lib::add_row(cone, row);
        set_addelem(cone->AddedHalfspaces, row);
        set_addelem(cone->WeaklyAddedHalfspaces, row);
        ++cone->Iteration;
    }

    /// Whether `check(entries, row, lies_on)` holds for each fresh ray and each row that it will meet: those up to the
    /// one that cuts it off. `lies_on` is cddlib's opinion.
    template <class Check>
    [[nodiscard]] bool all_decisions(Check check) const {
        const auto* cone = data_->child;
        std::int64_t older = ray_count() - fresh_count();
        for (auto* ray = cone->FirstRay; ray != nullptr; ray = ray->Next) {
            if (older-- > 0) {
                continue;
            }
            const Vector<Scalar> entries = read(*ray);
            for (long place = 1; place <= std::min(ray->FirstInfeasIndex, cone->m); ++place) {
                const long row = cone->OrderVector[place];
                if (!check(entries, row - 1, set_member(row, ray->ZeroSet) != 0)) {
                    return false;
                }
            }
        }
        return true;
    }

    [[nodiscard]] Matrix<Scalar> rays() const {
        Matrix<Scalar> rows(ray_count(), data_->d);
        Index i = 0;
        for (auto* ray = data_->child->FirstRay; ray != nullptr; ray = ray->Next) {
            rows.row(i++) = read(*ray);
        }
        return rows;
    }

private:
    static constexpr std::size_t entry_size = is_exact<Scalar> ? 128 : sizeof(double);

    /// With a largest entry of magnitude 1.
    template <class Ray>
    [[nodiscard]] Vector<Scalar> read(const Ray& ray) const {
        Vector<Scalar> entries(data_->d);
        for (Index j = 0; j < entries.size(); ++j) {
            entries(j) = Lib::read(ray.Ray[j]);
        }
        return normalized(entries);
    }

    decltype(Lib::create(0, 0)) data_ = nullptr;
    bool is_started_ = false;
};

} // namespace setopt::detail::cdd
