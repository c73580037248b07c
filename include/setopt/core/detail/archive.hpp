#pragma once

// Turns data into bytes and back, alike on every machine. docs/long-runs.md describes the encoding. A class that is
// sent to another rank lists its members in a function `transfer(archive)`. Such bytes are never stored: see
// fields.hpp.

#include <setopt/core/bounds.hpp>
#include <setopt/core/error.hpp>
#include <setopt/core/scalar.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace setopt::detail {

class Archive {
public:
    /// For writing.
    Archive() = default;
    /// For reading these bytes, which must outlive it.
    explicit Archive(std::string_view bytes) : is_reading_(true), unread_(bytes) {}

    [[nodiscard]] bool is_reading() const { return is_reading_; }
    [[nodiscard]] std::string take_bytes() { return std::move(written_); }

    template <class... Items>
    void operator()(Items&... items) {
        (transfer(items), ...);
    }

    /// Writing changes nothing.
    template <class... Items>
    void write(const Items&... items) {
        (*this)(const_cast<Items&>(items)...);
    }

    template <class Item>
    Item read() {
        Item item{};
        transfer(item);
        return item;
    }

    /// The length of a list or a string.
    std::size_t read_size() { return transfer_size(0); }

    [[nodiscard]] std::string_view unread() const { return unread_; }

    std::string_view take(std::size_t count) {
        require(count <= unread_.size());
        return std::exchange(unread_, unread_.substr(count)).substr(0, count);
    }

    void append(std::string_view bytes) { written_.append(bytes); }

private:
    static void require(bool is_well_formed) {
        if (!is_well_formed) {
            throw InputError("stored data end too early, or are malformed");
        }
    }

    /// Seven bits a byte, from the lowest on.
    void transfer_bits(std::uint64_t& bits) {
        constexpr unsigned more = 0x80;
        if (!is_reading_) {
            std::uint64_t rest = bits;
            for (; rest >= more; rest >>= 7U) {
                written_.push_back(static_cast<char>(rest | more));
            }
            return written_.push_back(static_cast<char>(rest));
        }
        bits = 0;
        for (unsigned shift = 0, byte = more; byte >= more; shift += 7) {
            require(shift < 64);
            byte = static_cast<unsigned char>(take(1).front());
            bits |= std::uint64_t{byte % more} << shift;
        }
    }

    /// Each item takes a byte at least, so no size can ask for more memory than the data are worth.
    std::size_t transfer_size(std::size_t size) {
        transfer(size);
        require(!is_reading_ || size <= unread_.size());
        return size;
    }

    template <class Item>
    void transfer(Item& item) {
        if constexpr (std::is_integral_v<Item> || std::is_enum_v<Item>) {
            const auto own = static_cast<std::uint64_t>(static_cast<std::int64_t>(item));
            std::uint64_t bits = (own << 1U) ^ (0 - (own >> 63U)); // the sign is the lowest bit
            transfer_bits(bits);
            if (is_reading_) {
                item = static_cast<Item>(static_cast<std::int64_t>((bits >> 1U) ^ (0 - (bits & 1U))));
            }
        } else {
            item.transfer(*this);
        }
    }

    void transfer(double& number) {
        std::uint64_t bits = 0;
        if (is_reading_) {
            const std::string_view bytes = take(sizeof(bits));
            for (unsigned k = 0; k < sizeof(bits); ++k) {
                bits |= std::uint64_t{static_cast<unsigned char>(bytes[k])} << (8 * k);
            }
            number = std::bit_cast<double>(bits);
        } else {
            bits = std::bit_cast<std::uint64_t>(number);
            char bytes[sizeof(bits)];
            for (unsigned k = 0; k < sizeof(bits); ++k) {
                bytes[k] = static_cast<char>(bits >> (8 * k));
            }
            written_.append(bytes, sizeof(bits));
        }
    }

    void transfer(mpz_class& integer) {
        auto length = sgn(integer) * static_cast<std::int64_t>((mpz_sizeinbase(integer.get_mpz_t(), 2) + 7) / 8);
        transfer(length);
        const auto count = static_cast<std::size_t>(std::abs(length));
        if (is_reading_) {
            mpz_import(integer.get_mpz_t(), count, -1, 1, 0, 0, take(count).data());
            integer *= length < 0 ? -1 : 1;
        } else {
            written_.resize(written_.size() + count);
            mpz_export(written_.data() + written_.size() - count, nullptr, -1, 1, 0, 0, integer.get_mpz_t());
        }
    }

    void transfer(Rational& number) {
        (*this)(number.gmp().get_num(), number.gmp().get_den());
        require(number.gmp().get_den() > 0);
    }

    void transfer(std::string& text) {
        const std::size_t size = transfer_size(text.size());
        is_reading_ ? text.assign(take(size)) : written_.append(text);
    }

    template <class Item>
    void transfer(std::optional<Item>& item) {
        bool is_there = item.has_value();
        transfer(is_there);
        if (is_reading_) {
            item = is_there ? std::optional(read<Item>()) : std::nullopt;
        } else if (item) {
            transfer(*item);
        }
    }

    template <class First, class Second>
    void transfer(std::pair<First, Second>& pair) {
        (*this)(pair.first, pair.second);
    }

    template <class Item>
    void transfer(std::vector<Item>& items) {
        items.resize(transfer_size(items.size()));
        for (auto& item : items) {
            transfer(item);
        }
    }

    template <class Scalar>
    void transfer(Bounds<Scalar>& bounds) {
        (*this)(bounds.lower, bounds.upper);
    }

    template <class Scalar, int Rows, int Columns>
    void transfer(Eigen::Matrix<Scalar, Rows, Columns>& matrix) {
        Index rows = matrix.rows();
        Index columns = matrix.cols();
        (*this)(rows, columns);
        if (is_reading_) {
            require(rows >= 0 && columns >= 0 && (columns == 0 || rows <= std::ssize(unread_) / columns) &&
                    (Rows == Eigen::Dynamic || rows == Rows) && (Columns == Eigen::Dynamic || columns == Columns));
            matrix.resize(rows, columns);
        }
        for (Index k = 0; k < matrix.size(); ++k) {
            transfer(matrix.data()[k]);
        }
    }

    template <class Scalar>
    void transfer(SparseMatrix<Scalar>& matrix) {
        Index rows = matrix.rows();
        transfer(rows);
        const auto columns = static_cast<Index>(transfer_size(static_cast<std::size_t>(matrix.cols())));
        if (is_reading_) {
            matrix.resize(rows, columns);
        }
        std::vector<std::pair<Index, Scalar>> entries;
        for (Index j = 0; j < columns; ++j) {
            entries.clear();
            if (is_reading_) {
                transfer(entries);
                matrix.startVec(j);
                for (auto& [row, value] : entries) {
                    require(row >= 0 && row < rows);
                    matrix.insertBack(row, j) = std::move(value);
                }
                continue;
            }
            for (typename SparseMatrix<Scalar>::InnerIterator entry(matrix, j); entry; ++entry) {
                entries.emplace_back(entry.row(), entry.value());
            }
            transfer(entries);
        }
        if (is_reading_) {
            matrix.finalize();
        }
    }

    bool is_reading_ = false;
    std::string written_;
    std::string_view unread_;
};

/// Points to an item of this process, and holds a copy of one that was read.
template <class Item>
class Shared {
public:
    Shared(const Item* item = nullptr) : item_(item) {} // NOLINT(google-explicit-constructor): it stands for a pointer

    [[nodiscard]] const Item* get() const { return item_; }

    void transfer(Archive& archive) {
        bool is_there = item_ != nullptr;
        archive(is_there);
        if (is_there && archive.is_reading()) {
            copy_ = std::make_shared<const Item>(archive.read<Item>());
            item_ = copy_.get();
        } else if (is_there) {
            archive.write(*item_);
        }
    }

private:
    const Item* item_;
    std::shared_ptr<const Item> copy_;
};

template <class... Items>
std::string encoded(const Items&... items) {
    Archive archive;
    archive.write(items...);
    return archive.take_bytes();
}

} // namespace setopt::detail
