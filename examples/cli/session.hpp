#pragma once

#include "arguments.hpp"
#include "interruption.hpp"
#include "output_file.hpp"
#include "progress_line.hpp"
#include "request.hpp"

#include <setopt/io/sol_files.hpp>

#include <algorithm>
#include <filesystem>
#include <initializer_list>
#include <iostream>
#include <list>
#include <locale>
#include <string>
#include <utility>
#include <vector>

namespace cli {

inline bool has_extension(const std::string& path, std::string_view extension) {
    const auto lower_case = [](char c) { return std::tolower(c, std::locale::classic()); };
    return std::ranges::equal(std::filesystem::path(path).extension().string(), extension, {}, lower_case);
}

/// The input, the output files, standard error and the signals of one run.
class Session {
public:
    /// Checks every output path, so that no solve is wasted.
    Session(const Request& request, decltype(setopt::Options::ranks) ranks)
        : request_(&request), ranks_(std::move(ranks)), json_(request.json || has_extension(request.output, ".json")),
          interruption_(files_, stopped_result()), progress_(std::cerr, progress_style(request)) {
        if (!request.plot.empty()) {
            if (!has_extension(request.plot, ".svg") && !has_extension(request.plot, ".off") && !wants_page()) {
                throw setopt::InputError("--plot: the file's name must end with .svg, .off or .html");
            }
            if (wants_page() && (request.command == Command::convert || request.command == Command::evaluate)) {
                throw setopt::InputError("--plot: an .html page shows what solve, choose or project have found");
            }
            plot_ = &add_output(request.plot);
        }
        for (std::size_t i = 0; !request.sol_files.empty() && i < setopt::io::sol_file_suffixes.size(); ++i) {
            sol_files_.push_back(&add_output(request.sol_files + std::string(setopt::io::sol_file_suffixes.at(i))));
        }
        refuse_clashes();
        for (const std::string& option : request.ignored) {
            warn(option + " has no effect on this command");
        }
        // For explore the limit ends only the solve, since the page stays open.
        if (!request.time_limit.empty() && request.command != Command::explore) {
            interruption_.limit_time(parse_non_negative<double>("--time-limit", request.time_limit));
        }
    }

    [[nodiscard]] const Request& request() const { return *request_; }
    [[nodiscard]] bool wants_json() const { return json_; }
    [[nodiscard]] bool wants_page() const { return has_extension(request_->plot, ".html"); }
    [[nodiscard]] bool wants_csv() const { return !json_ && has_extension(request_->output, ".csv"); }

    /// Calls `read` with the path, or for "-" with standard input and its name.
    template <class Read>
    static auto load(const std::string& name, Read read) {
        return name == "-" ? read(std::cin, "standard input") : read(std::filesystem::path(name));
    }

    void tell(const std::string& message) const {
        if (!request_->quiet) {
            progress_.print(message);
        }
    }

    void warn(const std::string& message) const { tell("setopt: warning: " + message); }

    void warn(const std::vector<std::string>& messages) const {
        for (const std::string& message : messages) {
            warn(message);
        }
    }

    /// Warns of those among `options` that were given.
    void note_unused(std::initializer_list<std::string> options, const std::string& reason) const {
        for (const std::string& option : options) {
            if (request_->given.contains(option)) {
                warn(std::string(option).append(" has no effect ").append(reason));
            }
        }
    }

    setopt::Options options() {
        setopt::Options options;
        options.method = request_->method;
        options.algorithm = request_->algorithm;
        options.decomposition = request_->decomposition;
        options.values = !request_->no_values;
        options.presolve = !request_->no_presolve;
        options.threads = request_->threads;
        options.minimality_gap = parse_non_negative<double>("--minimality-gap", request_->minimality_gap);
        if (request_->verbose) {
            options.log = [this](const setopt::LogEntry& entry) { progress_.log(entry); };
        }
        if (!request_->quiet && (request_->verbose || progress_.style() == ProgressLine::Style::rewritten)) {
            options.progress = [this](const setopt::Progress& progress) {
                request_->command == Command::verify ? progress_.show_checks(progress) : progress_.show(progress);
            };
        }
        return options;
    }

    /// Call this just before work that can return a partial result. Without it, a stop ends the process.
    void make_stoppable(setopt::Options& options) {
        options.stop = interruption_.token();
        interruption_.enter(Interruption::Stage::solving);
    }

    /// The result of a run that was stopped before it had found anything.
    [[nodiscard]] std::string stopped_result() const {
        return json_ ? R"({"format": 1, "status": "stopped", "gap": null, "solution": []})"
                       "\n"
                     : "status: stopped, before there was an answer\n";
    }

    /// Call this just before a solve. It adds the ranks and the checkpoint, and makes the solve stoppable.
    void begin_solve(setopt::Options& options) {
        if (options.epsilon == 0 && options.relative_epsilon == 0) {
            progress_.offer_epsilon();
            note_unused({"--decomposition"}, "without an epsilon");
        }
        options.ranks = ranks_;
        options.checkpoint = request_->checkpoint;
        if (!request_->checkpoint_every.empty()) {
            options.checkpoint_every = parse_non_negative<double>("--checkpoint-every", request_->checkpoint_every);
        }
        make_stoppable(options);
    }

    /// Warns if the solve could not save its checkpoint.
    template <class Scalar>
    void note_checkpoint(const setopt::Result<Scalar>& result) const {
        if (!result.checkpoint_failure.empty()) {
            warn(result.checkpoint_failure + "; it holds an earlier state");
        }
    }

    template <class Write>
    void write_result(Write&& write) {
        using enum Interruption::Stage;
        interruption_.enter(request_->command == Command::convert ? converting : writing);
        progress_.wipe();
        files_.front().draft(write);
        files_.front().commit();
    }

    template <class Write>
    void write_plot(Write&& write) {
        plot_->draft(write);
        plot_->commit();
    }

    /// Writes all of the files before it renames any, so that a failure leaves no mix of old and new.
    template <class Write>
    void write_sol_files(Write&& write) {
        for (std::size_t i = 0; i < sol_files_.size(); ++i) {
            sol_files_[i]->draft([&](std::ostream& stream) { write(stream, static_cast<setopt::io::SolFile>(i)); });
        }
        for (OutputFile* file : sol_files_) {
            file->commit();
        }
    }

private:
    /// `explore` prints its address during the solve, which would garble a rewritten line.
    static ProgressLine::Style progress_style(const Request& request) {
        return ProgressLine::is_on_terminal() && request.command != Command::explore ? ProgressLine::Style::rewritten
                                                                                     : ProgressLine::Style::appended;
    }

    static std::list<OutputFile> only(const std::string& name) {
        std::list<OutputFile> files;
        files.emplace_back(name);
        return files;
    }

    OutputFile& add_output(const std::string& name) { return files_.emplace_back(name); }

    void refuse_clashes() const {
        std::vector<std::filesystem::path> taken;
        if (!request_->checkpoint.empty()) {
            taken.push_back(behind_links(request_->checkpoint));
        }
        for (const OutputFile& file : files_) {
            const std::filesystem::path path = file.replaced();
            std::error_code absent;
            if (path.empty()) {
                continue;
            }
            if (equivalent(path, request_->file, absent) || equivalent(path, request_->result_file, absent)) {
                throw setopt::InputError("will not write " + path.string() + ": it is an input of this run");
            }
            if (std::find(taken.begin(), taken.end(), path) != taken.end()) {
                throw setopt::InputError("two outputs have the same name, " + path.string());
            }
            taken.push_back(path);
        }
    }

    const Request* request_;
    decltype(setopt::Options::ranks) ranks_;
    bool json_;
    std::list<OutputFile> files_ = only(request_->output); ///< the result comes first
    OutputFile* plot_ = nullptr;
    std::vector<OutputFile*> sol_files_;
    Interruption interruption_;
    mutable ProgressLine progress_;
};

} // namespace cli
