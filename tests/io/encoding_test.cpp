#include "io/samples.hpp"
#include "support/catch.hpp"

#include <locale>
#include <string>

using io_test::replaced;

namespace {

std::string widened(const std::string& ascii, std::size_t width, bool big_endian, bool mark) {
    std::string bytes;
    const auto append = [&](std::string unit) {
        unit.resize(width, '\0');
        bytes += big_endian ? std::string(unit.rbegin(), unit.rend()) : unit;
    };
    if (mark) {
        append("\xFF\xFE");
    }
    for (const char c : ascii) {
        append({c});
    }
    return bytes;
}

struct GermanNumbers : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
    [[nodiscard]] char do_thousands_sep() const override { return '.'; }
    [[nodiscard]] std::string do_grouping() const override { return "\1"; }
};

} // namespace

TEST_CASE("files as people save them give the same problem as the clean file") {
    const std::string clean = GENERATE(io_test::vlp, io_test::json);
    const std::string expected = io_test::rewritten(clean);
    CHECK(io_test::rewritten("\xEF\xBB\xBF" + clean) == expected);
    CHECK(io_test::rewritten(replaced(clean, "\n", "\r\n")) == expected);
    CHECK(io_test::rewritten(replaced(clean, "\n", "\r")) == expected);
    CHECK(io_test::rewritten(replaced(clean, " ", "\t ")) == expected);
    CHECK(io_test::rewritten(replaced(clean, " ", "\xC2\xA0")) == expected);
    CHECK(io_test::rewritten(replaced(clean, "-", "\xE2\x88\x92")) == expected);
    CHECK(io_test::rewritten("\n \n" + replaced(clean, "\n", " \n\n  ")) == expected);
    CHECK(io_test::rewritten(clean.substr(0, clean.size() - 1)) == expected);
    CHECK(io_test::rewritten(clean + "\x1A") == expected);
    for (const std::size_t width : {2U, 4U}) {
        for (const int form : {0, 1, 2, 3}) {
            CHECK(io_test::rewritten(widened(replaced(clean, "\n", "\r\n"), width, form / 2 == 1, form % 2 == 1)) ==
                  expected);
        }
    }
}

TEST_CASE("keywords may be upper case, comments may hold accents, and indices may look like decimals") {
    const std::string expected = io_test::rewritten(io_test::vlp);
    std::string upper = io_test::vlp;
    std::use_facet<std::ctype<char>>(std::locale::classic()).toupper(upper.data(), upper.data() + upper.size());
    CHECK(io_test::rewritten(upper) == expected);
    CHECK(io_test::rewritten("c Löhne, Weißing\n" + io_test::vlp) == expected);
    CHECK(io_test::rewritten("c L\xF6hne\n" + io_test::vlp) == expected);
    CHECK(io_test::rewritten(widened("c L\xF6hne\n" + io_test::vlp, 2, false, true)) == expected);
    CHECK(io_test::rewritten(replaced(io_test::vlp, "a 2 3", "a 2.0 3e+00")) == expected);
}

TEST_CASE("the locale changes neither reading nor writing") {
    const std::string expected = io_test::rewritten(io_test::vlp);
    const std::locale before = std::locale::global(std::locale(std::locale::classic(), new GermanNumbers));
    const std::string german = io_test::rewritten(io_test::vlp);
    std::locale::global(before);
    CHECK(german == expected);
}

TEST_CASE("line numbers are right for every line end") {
    const std::string end = GENERATE("\n", "\r\n", "\r");
    CHECK_THROWS_WITH(io_test::read(replaced(replaced(io_test::vlp, "1e2", "?"), "\n", end + end)),
                      mentions("line 9:"));
}

TEST_CASE("empty and binary files are called so") {
    CHECK_THROWS_WITH(io_test::read(" \n"), mentions("the file is empty"));
    CHECK_THROWS_WITH(io_test::read(io_test::json + '\0' + "x"), mentions("not text"));
    CHECK_THROWS_WITH(io_test::read(widened(io_test::vlp, 2, false, true) + "c"), mentions("cut short"));
}
