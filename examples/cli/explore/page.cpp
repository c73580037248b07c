#include <iterator>
#include <string>
#include <string_view>

namespace cli {

std::string page_with(std::string_view data) {
    static constexpr unsigned char bytes[] = {
#include <page_bytes.inc>
    };
    constexpr std::string_view slot = "@data@";
    std::string page(std::begin(bytes), std::end(bytes));
    // Escapes '<', so that a name such as "</script>" cannot close the element that holds the data.
    std::string escaped;
    for (const char character : data) {
        character == '<' ? escaped.append("\\u003c") : escaped.append(1, character);
    }
    return page.replace(page.find(slot), slot.size(), escaped);
}

} // namespace cli
