#pragma once

// The LP of one node of a small MILP, as a dense tableau that is cheap to copy. Each nonbasic variable is written as
// its distance t >= 0 from a bound, and leaves the tableau once it is fixed. So a deep node has only a few columns.
// Every variable has two bounds, and the dual simplex method is all that is needed.

#include <setopt/lp/detail/algebra/kernels.hpp>
#include <setopt/milp/detail/integers.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace setopt::detail {

class NodeTableau {
public:
    /// Variables are numbered as in a basis. Each takes only multiples of its `unit`, unless that is 0.
    struct Basic {
        int variable;
        double unit;
        double value;
        double lower;
        double upper;
    };

    /// Its value is origin + sign * t, for t up to `width`.
    struct Nonbasic {
        int variable;
        double unit;
        double origin;
        double sign;
        double width;
    };

    enum class Outcome : std::uint8_t { optimal, beyond_cutoff, failed };

    std::vector<Basic> basic;
    std::vector<Nonbasic> nonbasic;
    double objective = 0;

    [[nodiscard]] int rows() const { return static_cast<int>(basic.size()); }
    [[nodiscard]] int columns() const { return static_cast<int>(nonbasic.size()); }

    /// How a basic variable moves with each t. The last row has the reduced costs.
    double* row(int i) { return entries_.data() + i * stride_; }
    double* costs() { return row(rows()); }

    /// All entries become 0.
    void clear() {
        stride_ = padded();
        entries_.assign(static_cast<std::size_t>(rows() + 1) * stride_, 0);
    }

    void copy(NodeTableau& other, std::int64_t& work) {
        basic = other.basic;
        nonbasic = other.nonbasic;
        objective = other.objective;
        stride_ = padded();
        entries_.resize(std::max(entries_.size(), static_cast<std::size_t>(rows() + 1) * stride_));
        for (int i = 0; i <= rows(); ++i) {
            double* target = row(i);
            const double* source = other.row(i);
            for_blocks([&](int k) { at(target + k) = at(source + k); });
        }
        work += (rows() + 4) * (4 + stride_ / 4);
    }

    /// Moves a nonbasic variable away from its bound, which follows.
    void advance(int k, double distance) {
        for (int i = 0; i < rows(); ++i) {
            basic[i].value += distance * row(i)[k];
        }
        objective += distance * costs()[k];
        nonbasic[k].origin += nonbasic[k].sign * distance;
        nonbasic[k].width -= distance;
    }

    /// Puts it at its other bound.
    void flip(int k) {
        const double width = nonbasic[k].width;
        advance(k, width);
        for (int i = 0; i <= rows(); ++i) {
            row(i)[k] = -row(i)[k];
        }
        nonbasic[k].sign = -nonbasic[k].sign;
        nonbasic[k].width = width;
    }

    /// Holds it where it is, by a cost that no step can pay.
    void lock(int k) { costs()[k] = prohibitive; }

    /// The last column takes its place.
    void remove(int k) {
        const int last = columns() - 1;
        for (int i = 0; i <= rows(); ++i) {
            row(i)[k] = row(i)[last];
            row(i)[last] = 0;
        }
        nonbasic[k] = nonbasic[last];
        nonbasic.pop_back();
    }

    /// A node without a point is beyond every cutoff. `scratch` must be as long as a row.
    Outcome optimize(double cutoff, double* scratch, std::int64_t& work) {
        for (int left = 100 + 20 * rows(); left > 0; --left) {
            const int leaving = most_infeasible_row();
            work += 30 + rows() + columns() / 2;
            if (objective >= cutoff || leaving < 0) {
                return objective >= cutoff ? Outcome::beyond_cutoff : Outcome::optimal;
            }
            const double sign = basic[leaving].value < basic[leaving].lower ? 1 : -1;
            const int entering = ratio_test(leaving, sign, cutoff, scratch, work);
            if (entering < 0) {
                return Outcome::beyond_cutoff;
            }
            if (std::abs(row(leaving)[entering]) < tolerance::node_pivot) {
                return Outcome::failed;
            }
            pivot(leaving, entering, sign, work);
        }
        return Outcome::failed;
    }

    /// How far a basic variable can move down, and how far up, for one unit of cost.
    std::pair<double, double> mobility(int i, const double* inverse_costs) {
        const double* entries = row(i);
        Block least = Block::Zero();
        Block most = Block::Zero();
        for_blocks([&](int k) {
            const Block speed = at(entries + k) * at(inverse_costs + k);
            least = least.min(speed);
            most = most.max(speed);
        });
        return {0 - least.minCoeff(), most.maxCoeff()};
    }

    /// The tiny addition makes the largest pivot win among costs of 0.
    void invert_costs(double* inverse) {
        const double* own = costs();
        for_blocks([&](int k) { at(inverse + k) = (at(own + k).max(0.0) + tolerance::lp_accurate).inverse(); });
    }

private:
    static constexpr int lanes = 4;
    static constexpr double prohibitive = 1e60;
    using Block = Eigen::Array<double, lanes, 1>;

    [[nodiscard]] int padded() const { return (columns() + lanes - 1) / lanes * lanes; }
    static Eigen::Map<Block> at(double* entries) { return Eigen::Map<Block>(entries); }
    static Eigen::Map<const Block> at(const double* entries) { return Eigen::Map<const Block>(entries); }

    /// Rows are filled up with zeros to whole blocks.
    template <class Step>
    [[gnu::flatten]] void for_blocks(Step step) const {
        for (int k = 0, end = columns(); k < end; k += lanes) {
            step(k);
        }
    }

    static double violation(const Basic& own) { return std::max(own.lower - own.value, own.value - own.upper); }

    /// -1 if all are feasible. Finer rules save no time on tableaus this small.
    [[nodiscard]] int most_infeasible_row() const {
        int best = -1;
        double most = tolerance::node_feasibility;
        for (int i = 0; i < rows(); ++i) {
            if (const double excess = violation(basic[i]); excess > most) {
                most = excess;
                best = i;
            }
        }
        return best;
    }

    /// Flips the cheapest variables while they cannot mend the row, and returns the one that can. -1 if there is none
    /// below the cutoff.
    int ratio_test(int leaving, double sign, double cutoff, double* speeds, std::int64_t& work) {
        const double* entries = row(leaving);
        invert_costs(speeds);
        // A rate that is not clearly positive gets a negative speed.
        for_blocks([&](int k) {
            const Block rate = sign * at(entries + k);
            at(speeds + k) *= rate.min((rate - tolerance::node_zero) * prohibitive);
        });
        while (true) {
            Block most = Block::Zero();
            for_blocks([&](int k) { most = most.max(at(speeds + k)); });
            const double speed = most.maxCoeff();
            work += 20 + columns() / 2;
            if (speed <= 0) {
                return -1;
            }
            const auto k = static_cast<int>(std::find(speeds, speeds + columns(), speed) - speeds);
            const double excess = violation(basic[leaving]);
            const double rate = sign * entries[k];
            if (objective + excess * costs()[k] / rate >= cutoff) {
                return -1;
            }
            if (excess - rate * nonbasic[k].width <= tolerance::node_feasibility) {
                return k;
            }
            flip(k);
            speeds[k] = 0;
            work += 2 * rows();
        }
    }

    void pivot(int leaving, int entering, double sign, std::int64_t& work) {
        const Basic out = basic[leaving];
        const Nonbasic in = nonbasic[entering];
        double* source = row(leaving);
        const double target = sign > 0 ? out.lower : out.upper;
        const double inverse = 1 / source[entering];
        const double step = (target - out.value) * inverse;
        for (int i = 0; i <= rows(); ++i) {
            double* entries = row(i);
            const double factor = entries[entering];
            if (i != leaving && std::abs(factor) > tolerance::lp_noise) {
                for_blocks(
                    [entries, source, scale = factor * inverse](int k) { at(entries + k) -= scale * at(source + k); });
                entries[entering] = factor * inverse * sign;
                (i < rows() ? basic[i].value : objective) += factor * step;
                work += 4 + columns() / 4;
            }
        }
        for_blocks([source, scale = -in.sign * inverse](int k) { at(source + k) *= scale; });
        source[entering] = in.sign * inverse * sign;
        const double end = in.origin + in.sign * in.width;
        basic[leaving] = {in.variable, in.unit, in.origin + in.sign * step, std::min(in.origin, end),
                          std::max(in.origin, end)};
        nonbasic[entering] = {out.variable, out.unit, target, sign, out.upper - out.lower};
        if (out.upper == out.lower) {
            lock(entering);
        }
        work += 30 + 2 * rows();
    }

    simplex::Aligned<double> entries_;
    int stride_ = 0;
};

} // namespace setopt::detail
