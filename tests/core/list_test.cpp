#include "support/catch.hpp"

#include <setopt/core/list.hpp>
#include <setopt/core/sorting.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>
#include <numeric>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

namespace list_test {

using setopt::detail::List;

template <class T>
T numbered(std::size_t number) {
    if constexpr (std::is_same_v<T, std::string>) {
        return std::string(40, 'x') + std::to_string(number); // too long to be stored in place
    } else {
        return static_cast<T>(number);
    }
}

/// Does the same to both lists. `at` and `to` are positions in them, in this order.
template <class T>
void edit(List<T>& list, std::vector<T>& model, unsigned kind, std::size_t at, std::size_t to) {
    const T item = numbered<T>(at + 1);
    const auto is_small = [&](const T& other) { return other < item; };
    const std::vector<T> extra(to, item);
    switch (kind) {
    case 0:
        list.resize(at + to);
        model.resize(at + to);
        break;
    case 1:
        list.erase(list.begin() + at, list.begin() + to);
        model.erase(model.begin() + at, model.begin() + to);
        break;
    case 2:
        list.erase_if(is_small);
        std::erase_if(model, is_small);
        break;
    case 3:
        list.append(extra.data(), extra.data() + extra.size());
        model.insert(model.end(), extra.begin(), extra.end());
        break;
    case 4:
        list.assign(2 * to, at < list.size() ? list[at] : item);
        model.assign(2 * to, T(at < model.size() ? model[at] : item));
        break;
    case 5: {
        const List<T> copy = list;
        list = List<T>(at, item);
        list = copy;
        break;
    }
    default:
        list.push_back(at < list.size() ? list[at] : item);
        model.push_back(at < model.size() ? model[at] : item);
    }
}

/// Its copies fail once a shared supply is used up, whose owners tell how many are alive.
struct Fragile {
    explicit Fragile(int copies) : supply(std::make_shared<int>(copies)) {}
    Fragile(const Fragile& other) : supply(other.supply) {
        if (--*supply < 0) {
            throw std::runtime_error("no more copies");
        }
    }
    Fragile(Fragile&&) noexcept = default;
    Fragile& operator=(const Fragile&) = delete;
    Fragile& operator=(Fragile&&) = delete;
    ~Fragile() = default;

    std::shared_ptr<int> supply;
};

TEMPLATE_TEST_CASE("a list holds what a std::vector holds, also if it is given its own items", "", int, std::string) {
    std::mt19937 random(1);
    List<TestType> list;
    std::vector<TestType> model;
    for (int step = 0; step < 3000; ++step) {
        const std::size_t to = random() % (std::min<std::size_t>(model.size(), 40) + 1);
        const std::size_t at = random() % (to + 1);
        edit(list, model, random() % 12, at, to);
        REQUIRE(std::vector<TestType>(list.begin(), list.end()) == model);
    }
}

TEST_CASE("a list destroys each item once, whichever copy fails") {
    for (int copies = 0; copies < 30; ++copies) {
        const Fragile original(copies);
        const auto fill_and_copy = [&] {
            List<Fragile> list;
            while (true) {
                list.push_back(original);
                List<Fragile>(list).swap(list);
            }
        };
        CHECK_THROWS_AS(fill_and_copy(), std::runtime_error);
        CHECK(original.supply.use_count() == 1);
    }
}

TEST_CASE("a list keeps its alignment, and its items stay put within what was reserved") {
    List<char, 64> list;
    for (std::size_t size = 1; size < 1000; size *= 3) {
        list.reserve(size);
        const char* const before = list.data();
        list.resize(size);
        CHECK(list.data() == before);
        CHECK(reinterpret_cast<std::uintptr_t>(before) % 64 == 0);
    }
}

TEST_CASE("a list whose size in bytes would overflow is refused") {
    CHECK_THROWS_AS(List<double>(SIZE_MAX / 8 + 2), std::bad_alloc);
}

TEST_CASE("the shared sort is stable") {
    std::mt19937 random(2);
    for (const std::size_t count : {0, 1, 2, 17, 500}) {
        std::vector<unsigned> keys(count);
        std::generate(keys.begin(), keys.end(), [&] { return random() % 7; });
        const auto precedes = [&](std::size_t left, std::size_t right) { return keys[left] < keys[right]; };
        std::vector<std::size_t> expected(count);
        std::iota(expected.begin(), expected.end(), 0);
        std::stable_sort(expected.begin(), expected.end(), precedes);
        const auto order = setopt::detail::sorted_order(count, precedes);
        CHECK(std::vector<std::size_t>(order.begin(), order.end()) == expected);
    }
}

} // namespace list_test
