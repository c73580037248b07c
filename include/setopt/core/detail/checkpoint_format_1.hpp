#pragma once

// Turns the sections of a checkpoint of format 1 into those of format 2. Format 1 has no names: its values follow each
// other in the order written down here. They are encoded as in format 2, so they only have to be cut apart and named.
// Of a hull that was under way the points are kept; all else is kept whole. Nothing here depends on the solver's types.

#include <setopt/core/detail/checksum.hpp>
#include <setopt/core/detail/fields.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace setopt::detail {

/// The bytes of each section of a checkpoint, by its name.
using Sections = std::map<std::string, std::shared_ptr<const std::string>>;

class Format1Reader {
public:
    static Sections upgraded(const Sections& old) {
        Sections sections;
        for (const std::string prefix : {"", "exact "}) {
            std::uint64_t old_image = 0;
            // "hull" becomes "points", and "solution" becomes "decisions". The later one in this list wins.
            for (const std::string name :
                 {"run", "first table", "table", "walk", "points", "hull", "image", "solution", "decisions"}) {
                const auto found = old.find(prefix + name);
                if (found == old.end()) {
                    continue;
                }
                Format1Reader reader(*found->second, !prefix.empty());
                const bool is_phase_two = name == "solution" || name == "decisions";
                Record record;
                if (is_phase_two) {
                    const bool is_of_image = reader.old_.read<std::uint64_t>() == old_image;
                    record = {{"image", encoded(is_of_image ? checksum(*sections.at(prefix + "image")) : 0)}};
                }
                old_image = name == "image" ? checksum(*found->second) : old_image;
                reader.read_section(name, record);
                sections[prefix + (is_phase_two     ? "decisions"
                                   : name == "hull" ? "points"
                                                    : name)] = std::make_shared<const std::string>(table_of({record}));
            }
        }
        return sections;
    }

private:
    /// The encoded value of each field.
    using Record = std::vector<std::pair<std::string_view, std::string>>;
    using Read = Record (Format1Reader::*)();

    Format1Reader(std::string_view bytes, bool is_exact) : old_(bytes), is_exact_(is_exact) {}

    void read_section(const std::string& name, Record& record) {
        if (name == "run") {
            read(record, {{"work", "i"}, {"barely feasible LPs", "i"}});
        } else if (name == "first table" || name == "table") {
            if (name == "table") {
                read_form(record);
            }
            read_payoff_table(record);
        } else if (name == "walk") {
            nest(record, "segments", list(&Format1Reader::segment));
        } else if (name == "points") {
            nest(record, "points", list(&Format1Reader::point));
        } else if (name == "hull") {
            read_hull(record);
        } else if (name == "image") {
            read(record, {{"epsilon", "s"}, {"c", "v"}});
            read_image(record);
        } else if (name == "solution") {
            read_early_solution(record);
        } else {
            read(record, {{"extents", "w"}});
            nest(record, "targets", list(&Format1Reader::target));
            nest(record, "decisions", list(&Format1Reader::decision));
            read(record, {{"may have spares", "i"}});
        }
    }

    void read_form(Record& record) {
        skip("i[[is]][?s?s][?s?s]v[i]i[v][v]iivv"); // the program, the decisions and the cone
        read(record, {{"outcome scales", "v"},
                      {"outcome shifts", "v"},
                      {"column scales", "v"},
                      {"column shifts", "v"},
                      {"columns", "[i]"},
                      {"rows", "[i]"},
                      {"row scales", "v"},
                      {"noise", "d"}});
        skip("wwii[dddd]i");
    }

    void read_payoff_table(Record& record) {
        read(record, {{"weights", "[v]"}, {"minima", "[?s]"}});
        nest(record, "points", list(&Format1Reader::point));
        read(record, {{"rays", "[v]"}, {"tilt", "v"}});
        nest(record, "recession cone", list(&Format1Reader::image));
        read(record, {{"error", "d"}});
        nest(record, "answers", list(&Format1Reader::answer));
        read(record, {{"", "?v"}, {"basis", "[i]"}, {"", "[i]?d"}, {"reference", "v"}});
    }

    Record answer() {
        if (!old_.read<bool>()) {
            return {{"minimum", encoded(false)},
                    {"point", encoded(table_of({}))},
                    {"ray", encoded(false)},
                    {"error", encoded(0.0)}};
        }
        Record record = fields({{"minimum", "?s"}});
        nest(record, "point", list(&Format1Reader::point));
        read(record, {{"ray", "?v"}, {"error", "d"}});
        return record;
    }

    Record segment() {
        Record record = fields({{"start", "w"}, {"end", "w"}, {"basis", "[i]"}, {"done", "i"}});
        nest(record, "points", list(&Format1Reader::point));
        return record;
    }

    void read_hull(Record& record) {
        skip("?dsvi[ii]ivvwidi"); // the epsilon, the open facets, the coordinates and the tolerance
        std::vector<Record> points = list(&Format1Reader::generator);
        std::erase_if(points, [](const Record& point) { return point.empty(); });
        nest(record, "points", points);
    }

    /// A hull's point. Empty for a direction, which is restored from the payoff table.
    Record generator() {
        skip("v");
        Record record = old_.read<bool>() ? point() : Record();
        skip("i");
        return record;
    }

    Record point() { return fields({{"y", "v"}, {"u", "[is]"}, {"weight", "v"}, {"error", "d"}, {"", "i"}}); }
    Record facet() { return fields({{"normal", "v"}, {"offset", "s"}, {"vertices", "[i]"}, {"directions", "[i]"}}); }

    void read_image(Record& record) {
        nest(record, "vertices", list(&Format1Reader::point));
        read(record, {{"directions", "[v]"}, {"lines", "[v]"}});
        nest(record, "facets", list(&Format1Reader::facet));
        nest(record, "equations", list(&Format1Reader::facet));
        read(record, {{"centre", "v"}, {"units", "v"}, {"error", "d"}, {"rounding", "d"}, {"unclear extent", "i"}});
    }

    Record image() {
        Record record;
        read_image(record);
        return record;
    }

    Record target() {
        Record record = fields({{"x", "v"}, {"y", "v"}, {"movable", "[i]"}, {"face", "[i]"}, {"basis", "[i]"}});
        read_rest_of_target(record);
        read(record, {{"examined", "i"}});
        return record;
    }

    void read_rest_of_target(Record& record) {
        read(record, {{"weight", "v"}, {"first weight", "v"}, {"vertex", "i"}, {"owner", "?i"}});
        nest(record, "tangents", list(&Format1Reader::tangent));
        read(record, {{"moved", "d"}, {"missed", "d"}});
    }

    Record tangent() { return fields({{"slope", "v"}, {"height", "s"}}); }

    Record valued_decision() {
        Record record = fields({{"x", "v"}});
        nest(record, "value", list(&Format1Reader::image));
        return record;
    }

    Record decision() {
        Record record = valued_decision();
        read(record, {{"depth", "d"}, {"gap", "d"}, {"needed", "i"}});
        return record;
    }

    /// Phase 2 as it was stored before decisions had gaps. The faces of open targets are found again.
    void read_early_solution(Record& record) {
        read(record, {{"extents", "w"}});
        nest(record, "targets", list(&Format1Reader::early_target));
        std::vector<Record> minimizers = list(&Format1Reader::valued_decision);
        const auto needed = old_.read<std::size_t>();
        const std::vector<Record> later_values = list(&Format1Reader::valued_decision);
        for (std::size_t k = 0; k < std::min(minimizers.size(), later_values.size()); ++k) {
            if (later_values[k].back().second != encoded(table_of({}))) {
                minimizers[k] = later_values[k];
            }
        }
        skip("i");
        for (std::size_t inherited = old_.read_size(); inherited > 0; --inherited) {
            minimizers.push_back(valued_decision());
            skip("[i]");
        }
        for (std::size_t k = 0; k < minimizers.size(); ++k) {
            minimizers[k].emplace_back("needed", encoded(k < needed));
        }
        nest(record, "decisions", minimizers);
        record.emplace_back("may have spares", encoded(true));
    }

    Record early_target() {
        Record record = fields({{"x", "v"}, {"y", "v"}, {"", "[is][is]"}, {"movable", "[i]"}, {"basis", "[i]"}});
        read_rest_of_target(record);
        skip("i");
        return record;
    }

    /// Passes over values. The types are i for an integer, d for a double, s for a scalar of the solve, v and w for
    /// matrices of scalars and of doubles, ? before an optional one, and [...] around the types of a list's items.
    void skip(std::string_view types) {
        for (std::size_t k = 0; k < types.size(); ++k) {
            if (types[k] == 'i') {
                old_.read<std::int64_t>();
            } else if (types[k] == 's' && is_exact_) {
                old_.read<Rational>();
            } else if (types[k] == 's' || types[k] == 'd') {
                old_.read<double>();
            } else if (types[k] == 'v' || types[k] == 'w') {
                const auto rows = old_.read<std::size_t>();
                skip(types[k] == 'v' ? "s" : "d", rows * old_.read<std::size_t>());
            } else if (types[k] == '?') {
                skip(types.substr(++k, 1), old_.read_size());
            } else {
                const std::size_t first = k + 1;
                for (int open = 1; open > 0;) {
                    ++k;
                    open += types[k] == '[' ? 1 : types[k] == ']' ? -1 : 0;
                }
                skip(types.substr(first, k - first), old_.read_size());
            }
        }
    }

    void skip(std::string_view types, std::size_t times) {
        for (; times > 0; --times) {
            skip(types);
        }
    }

    /// Names and types. A value without a name is dropped.
    using Layout = std::initializer_list<std::pair<std::string_view, std::string_view>>;

    void read(Record& record, Layout layout) {
        for (const auto& [name, types] : layout) {
            const std::string_view before = old_.unread();
            skip(types);
            if (!name.empty()) {
                record.emplace_back(name, before.substr(0, before.size() - old_.unread().size()));
            }
        }
    }

    Record fields(Layout layout) {
        Record record;
        read(record, layout);
        return record;
    }

    /// An optional record is encoded as a list too.
    std::vector<Record> list(Read read_one) {
        std::vector<Record> records(old_.read_size());
        for (Record& record : records) {
            record = (this->*read_one)();
        }
        return records;
    }

    static void nest(Record& record, std::string_view name, const std::vector<Record>& records) {
        record.emplace_back(name, encoded(table_of(records)));
    }

    static std::string table_of(const std::vector<Record>& records) {
        return Fields::write_table(records.size(), [&](Fields& fields, std::size_t k) {
            for (const auto& [name, bytes] : records[k]) {
                fields.append(name, bytes);
            }
        });
    }

    Archive old_;
    bool is_exact_;
};

} // namespace setopt::detail
