#pragma once

#include <setopt/core/storage.hpp>

#include <cstddef>
#include <cstring>
#include <initializer_list>
#include <new>
#include <type_traits>
#include <utility>

namespace setopt::detail {

/// The part of std::vector that the solver needs. It has some sixty kinds of list, and std::vector instantiates about
/// a hundred functions for each, which every user has to compile. Whatever users see is a std::vector.
/// Moving an item must not throw.
template <class T, std::size_t LeastAlignment = 1>
class List {
public:
    using value_type = T; // NOLINT(readability-identifier-naming): for std::back_inserter

    List() = default;
    /// Value-initialized items, which need not be movable.
    explicit List(std::size_t count) : List() {
        storage_.grow(count, sizeof(T), alignment, nullptr);
        append_blanks(count);
    }
    List(std::size_t count, const T& item) : List() { assign(count, item); }
    List(const T* first, const T* last) : List() { append(first, last); }
    List(std::initializer_list<T> items) : List(items.begin(), items.end()) {}
    List(const List& other) : List(other.begin(), other.end()) {}
    List(List&& other) noexcept : storage_(std::exchange(other.storage_, {})) {}
    List& operator=(const List& other) {
        if (this != &other) {
            clear();
            append(other.begin(), other.end());
        }
        return *this;
    }
    List& operator=(List&& other) noexcept {
        List(std::move(other)).swap(*this);
        return *this;
    }
    ~List() {
        clear();
        storage_.release(alignment);
    }

    T* begin() { return static_cast<T*>(storage_.begin); }
    T* end() { return static_cast<T*>(storage_.end); }
    T* data() { return begin(); }
    T& front() { return *begin(); }
    T& back() { return end()[-1]; }
    T& operator[](std::size_t index) { return begin()[index]; }
    const T* begin() const { return static_cast<T*>(storage_.begin); }
    const T* end() const { return static_cast<T*>(storage_.end); }
    const T* data() const { return begin(); }
    const T& front() const { return *begin(); }
    const T& back() const { return end()[-1]; }
    const T& operator[](std::size_t index) const { return begin()[index]; }
    [[nodiscard]] std::size_t size() const {
        return static_cast<std::size_t>(static_cast<T*>(storage_.end) - static_cast<T*>(storage_.begin));
    }
    [[nodiscard]] bool empty() const { return storage_.end == storage_.begin; }

    /// No item moves until the list grows beyond `count`.
    void reserve(std::size_t count) {
        if (count > static_cast<std::size_t>(static_cast<T*>(storage_.limit) - begin())) {
            grow(count);
        }
    }

    T& push_back(T item) {
        if (storage_.end == storage_.limit) {
            grow(1);
        }
        T* const added = ::new (storage_.end) T(std::move(item));
        storage_.end = added + 1;
        return *added;
    }

    /// The items must not be this list's own.
    void append(const T* first, const T* last) {
        const auto count = static_cast<std::size_t>(last - first);
        reserve(size() + count);
        if constexpr (!std::is_trivially_copyable_v<T>) {
            for (; first != last; ++first) {
                storage_.end = ::new (storage_.end) T(*first) + 1;
            }
        } else if (count > 0) {
            std::memcpy(storage_.end, first, count * sizeof(T));
            storage_.end = end() + count;
        }
    }

    /// New items are value-initialized.
    void resize(std::size_t count) {
        if (count > size()) {
            reserve(count);
            append_blanks(count - size());
        } else {
            truncate(begin() + count);
        }
    }

    void assign(std::size_t count, const T& item) {
        const T copy = item; // NOLINT(performance-unnecessary-copy-initialization): it may be one of this list's own
        if constexpr (std::is_trivially_copyable_v<T>) {
            clear();
            reserve(count);
            storage_.end = begin() + count;
        } else {
            resize(count);
        }
        for (T& own : *this) {
            own = copy;
        }
    }

    void pop_back() { truncate(end() - 1); }
    void clear() { truncate(begin()); }
    void swap(List& other) noexcept { std::swap(storage_, other.storage_); }

    void erase(T* first, T* last) {
        for (; first != last && last != end(); ++first, ++last) {
            *first = std::move(*last);
        }
        truncate(end() - (last - first));
    }

    /// Tests each item once, in order.
    template <class Test>
    void erase_if(Test test) {
        T* kept = begin();
        for (T& item : *this) {
            if (!test(item)) {
                if (std::is_trivially_copyable_v<T> || kept != &item) {
                    *kept = std::move(item);
                }
                ++kept;
            }
        }
        truncate(kept);
    }

private:
    static constexpr std::size_t alignment = alignof(T) > LeastAlignment ? alignof(T) : LeastAlignment;

    void grow(std::size_t count) {
        if constexpr (std::is_trivially_copy_constructible_v<T>) {
            storage_.grow(count, sizeof(T), alignment, nullptr);
        } else {
            storage_.grow(count, sizeof(T), alignment, relocate);
        }
    }

    static void relocate(void* first, void* last, void* target) noexcept {
        for (T* item = static_cast<T*>(first); item != last; ++item) {
            target = ::new (target) T(std::move(*item)) + 1;
        }
        destroy(static_cast<T*>(first), static_cast<T*>(last));
    }

    void append_blanks(std::size_t count) {
        for (T *place = end(), *last = place + count; place != last; storage_.end = ++place) {
            ::new (static_cast<void*>(place)) T();
        }
    }

    void truncate(T* last) {
        if constexpr (!std::is_trivially_destructible_v<T>) {
            destroy(last, end());
        }
        storage_.end = last;
    }

    [[gnu::noinline]] static void destroy(T* first, T* last) {
        for (; first != last; ++first) {
            first->~T();
        }
    }

    Storage storage_;
};

} // namespace setopt::detail
