#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <new>
#include <type_traits>
#include <utility>

namespace setopt::detail {

[[gnu::noinline]] inline void* allocate_array(std::size_t count, std::size_t size, std::size_t alignment) {
    if (count > PTRDIFF_MAX / size) {
        throw std::bad_array_new_length();
    }
    return alignment > __STDCPP_DEFAULT_NEW_ALIGNMENT__ ? ::operator new (count* size, std::align_val_t{alignment})
                                                        : ::operator new(count* size);
}

/// The part of std::vector that the solver needs. It has some sixty kinds of list, and std::vector instantiates about
/// a hundred functions for each, which every user has to compile. Whatever users see is a std::vector.
template <class T, std::size_t Alignment = alignof(T)>
class List {
public:
    using value_type = T; // NOLINT(readability-identifier-naming): for std::back_inserter

    List() = default;
    /// Value-initialized items, which need not be movable.
    explicit List(std::size_t count) : List() {
        take_room(count);
        append_blanks(count);
    }
    List(std::size_t count, const T& item) : List() { assign(count, item); }
    List(const T* first, const T* last) : List() { append(first, last); }
    List(std::initializer_list<T> items) : List(items.begin(), items.end()) {}
    List(const List& other) : List(other.begin_, other.end_) {}
    List(List&& other) noexcept : begin_(other.begin_), end_(other.end_), limit_(other.limit_) {
        other.begin_ = other.end_ = other.limit_ = nullptr;
    }
    List& operator=(const List& other) {
        if (this != &other) {
            clear();
            append(other.begin_, other.end_);
        }
        return *this;
    }
    List& operator=(List&& other) noexcept {
        List taken(std::move(other));
        swap(taken);
        return *this;
    }
    ~List() {
        clear();
        if constexpr (Alignment > __STDCPP_DEFAULT_NEW_ALIGNMENT__) {
            ::operator delete (begin_, std::align_val_t{Alignment});
        } else {
            ::operator delete(begin_);
        }
    }

    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
    [[nodiscard]] bool empty() const { return end_ == begin_; }
    T* data() { return begin_; }
    T* begin() { return begin_; }
    T* end() { return end_; }
    T& front() { return *begin_; }
    T& back() { return end_[-1]; }
    T& operator[](std::size_t index) { return begin_[index]; }
    const T* data() const { return begin_; }
    const T* begin() const { return begin_; }
    const T* end() const { return end_; }
    const T& front() const { return *begin_; }
    const T& back() const { return end_[-1]; }
    const T& operator[](std::size_t index) const { return begin_[index]; }

    /// No item moves until the list grows beyond `count`.
    void reserve(std::size_t count) {
        if (count > static_cast<std::size_t>(limit_ - begin_)) {
            grow(count);
        }
    }

    T& push_back(T item) {
        if (end_ == limit_) {
            grow(1);
        }
        ::new (static_cast<void*>(end_)) T(std::move(item));
        return *end_++;
    }

    /// The items must not be this list's own.
    void append(const T* first, const T* last) {
        const auto count = static_cast<std::size_t>(last - first);
        reserve(size() + count);
        if constexpr (!std::is_trivially_copyable_v<T>) {
            for (; first != last; ++first, ++end_) {
                ::new (static_cast<void*>(end_)) T(*first);
            }
        } else if (count > 0) {
            std::memcpy(end_, first, count * sizeof(T));
            end_ += count;
        }
    }

    /// New items are value-initialized.
    void resize(std::size_t count) {
        if (count > size()) {
            reserve(count);
            append_blanks(count - size());
        } else {
            truncate(begin_ + count);
        }
    }

    void assign(std::size_t count, const T& item) {
        const T copy = item; // NOLINT(performance-unnecessary-copy-initialization): it may be one of this list's own
        if constexpr (std::is_trivially_copyable_v<T>) {
            clear();
            reserve(count);
            end_ += count;
        } else {
            resize(count);
        }
        for (T& own : *this) {
            own = copy;
        }
    }

    void pop_back() { (--end_)->~T(); }
    void clear() { truncate(begin_); }

    void erase(T* first, T* last) {
        for (; first != last && last != end_; ++first, ++last) {
            *first = std::move(*last);
        }
        truncate(end_ - (last - first));
    }

    /// Tests each item once, in order.
    template <class Test>
    void erase_if(Test test) {
        T* kept = begin_;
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

    void swap(List& other) noexcept {
        T* const own[] = {begin_, end_, limit_};
        begin_ = other.begin_;
        end_ = other.end_;
        limit_ = other.limit_;
        other.begin_ = own[0];
        other.end_ = own[1];
        other.limit_ = own[2];
    }

private:
    void append_blanks(std::size_t count) {
        if constexpr (std::is_trivially_copyable_v<T>) {
            for (T* place = std::exchange(end_, end_ + count); count > 0; --count) {
                ::new (static_cast<void*>(place++)) T();
            }
        } else {
            // One at a time, so that an exception leaves only whole items.
            for (; count > 0; --count, ++end_) {
                ::new (static_cast<void*>(end_)) T();
            }
        }
    }

    void truncate(T* last) {
        if constexpr (!std::is_trivially_destructible_v<T>) {
            destroy(last, end_);
        }
        end_ = last;
    }

    [[gnu::noinline]] static void destroy(T* first, T* last) {
        for (; first != last; ++first) {
            first->~T();
        }
    }

    void take_room(std::size_t capacity) {
        begin_ = end_ = static_cast<T*>(allocate_array(capacity, sizeof(T), Alignment));
        limit_ = begin_ + capacity;
    }

    /// To twice the size at least, so that adding an item takes constant time on average.
    [[gnu::noinline]] void grow(std::size_t count) {
        List larger;
        larger.take_room(count > 2 * size() ? count : 2 * size());
        if constexpr (!std::is_trivially_copyable_v<T>) {
            for (T* item = begin_; item != end_; ++item, ++larger.end_) {
                ::new (static_cast<void*>(larger.end_)) T(std::move(*item));
            }
        } else if (!empty()) {
            std::memcpy(larger.begin_, begin_, size() * sizeof(T));
            larger.end_ += size();
        }
        swap(larger);
    }

    T* begin_ = nullptr;
    T* end_ = nullptr;
    T* limit_ = nullptr;
};

} // namespace setopt::detail
