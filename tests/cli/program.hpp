#pragma once

#include <nlohmann/json.hpp>

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>
#include <set>
#include <stdexcept>
#include <string>

namespace cli_test {

using Json = nlohmann::json;

/// A x + B y >= b for F(x) = {y >= (x, 1 - x)} + (t, t), where x = (x, t) lies in the unit square.
inline const std::string slider = R"({"A": [[1,0], [-1,0], [0,1], [0,-1], [-1,-1], [1,-1]],
                                      "B": [[0,0], [0,0], [0,0], [0,0], [1,0], [0,1]],
                                      "b": [0, -1, 0, -1, 0, 1]})";

/// Minimize (u1, u2) over 3 u1 + u2 >= 1, u1 + 3 u2 >= 1 and u >= 0.
inline const std::string corner = "p vlp min 2 2 4 2 2\na 1 1 3\na 1 2 1\na 2 1 1\na 2 2 3\no 1 1 1\no 2 2 1\n"
                                  "i 1 l 1\ni 2 l 1\nj 1 l 0\nj 2 l 0\ne\n";

/// A packing problem whose image has far too many vertices to finish.
inline std::string endless_problem() {
    constexpr int rows = 30;
    constexpr int columns = 80;
    constexpr int objectives = 9;
    std::mt19937 random(1);
    std::string text = "p vlp max 30 80 2400 9 720\n";
    for (int j = 1; j <= columns; ++j) {
        for (int i = 1; i <= rows + objectives; ++i) {
            text += (i <= rows ? "a " + std::to_string(i) : "o " + std::to_string(i - rows)) + " " + std::to_string(j) +
                    " " + std::to_string(1 + random() % 100) + "\n";
        }
        text += "j " + std::to_string(j) + " l 0\n" + (j <= rows ? "i " + std::to_string(j) + " u 1000\n" : "");
    }
    return text + "e\n";
}

struct Outcome {
    int status;
    std::string out;
    std::string err;

    [[nodiscard]] Json json() const { return Json::parse(out); }
};

/// A scratch folder with the two small problems, in which shell commands can call `setopt`.
class Folder {
public:
    Folder() : path_((std::filesystem::temp_directory_path() / "setopt-test-XXXXXX").string()) {
        if (::mkdtemp(path_.data()) == nullptr) {
            throw std::runtime_error("cannot create " + path_);
        }
        std::filesystem::create_directory(path_ + "/work");
        write("slider.json", slider);
        write("corner.vlp", corner);
    }

    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

    void write(const std::string& name, const std::string& text) const {
        std::ofstream(path_ + "/work/" + name, std::ios::binary) << text;
    }

    [[nodiscard]] std::string read(const std::string& name) const {
        std::ifstream file(path_ + "/work/" + name, std::ios::binary);
        return {std::istreambuf_iterator<char>(file), {}};
    }

    /// The files besides the two problems.
    [[nodiscard]] std::set<std::string> new_files() const {
        std::set<std::string> names;
        for (const auto& entry : std::filesystem::directory_iterator(path_ + "/work")) {
            names.insert(entry.path().filename().string());
        }
        names.erase("slider.json");
        names.erase("corner.vlp");
        return names;
    }

    /// What a shell needs to run the commands in this folder. Their standard output goes to "../out".
    [[nodiscard]] std::string shell_call(const std::string& commands) const {
        write("../script", "PATH=\"" SETOPT_PROGRAM_DIR ":$PATH\"\n" + commands + "\n");
        return "cd '" + path_ + "/work' && exec sh ../script </dev/null >../out";
    }

    [[nodiscard]] Outcome run(const std::string& commands) const {
        const std::string call = shell_call(commands) + " 2>../err";
        const int status =
            std::system(call.c_str()); // NOLINT(cert-env33-c, concurrency-mt-unsafe): pipes are under test
        return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("../out"), read("../err")};
    }

private:
    std::string path_;
};

} // namespace cli_test
