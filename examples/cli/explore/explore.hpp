#pragma once

// `setopt explore`: solves in the background, and serves the page meanwhile and afterwards.

#include "../solve.hpp"
#include "browser.hpp"
#include "questions.hpp"
#include "site.hpp"

#include <atomic>
#include <exception>
#include <functional>
#include <iostream>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>
#include <utility>
#include <variant>

namespace cli {

inline Response refusal(int status, const std::string& cause) { return {status, dumped({{"error", cause}})}; }

inline Response report_of(const std::optional<setopt::Progress>& progress) {
    nlohmann::json json;
    if (progress) {
        json = {{"isFront", progress->phase == setopt::Phase::front},
                {"isImage", progress->phase == setopt::Phase::image},
                {"vertices", progress->vertices},
                {"facets", progress->facets},
                {"done", progress->done},
                {"total", progress->total},
                {"seconds", progress->seconds}};
        if (progress->minimality_gap) {
            json["minimalityGap"] = *progress->minimality_gap;
        }
    }
    return {200, dumped({{"progress", json}})};
}

template <class Problem>
class Exploration {
public:
    Exploration(const Session& session, const Problem& problem, setopt::Options options)
        : session_(session), problem_(problem), questions_(options.minimality_gap, options.log) {
        options.stop = stop_.get_token();
        options.progress = [this, show = options.progress](const setopt::Progress& progress) {
            if (show) {
                show(progress);
            }
            const std::lock_guard lock(mutex_);
            progress_ = progress;
        };
        solver_ = std::thread([this, options] { run(options); });
    }

    Exploration(const Exploration&) = delete;
    Exploration& operator=(const Exploration&) = delete;
    ~Exploration() {
        end();
        solver_.join();
    }

    void end() {
        stop_.request_stop();
        questions_.turns.end_all();
    }

    Response answer(const std::string& kind, const std::string& text, const std::function<bool()>& is_abandoned) {
        if (kind == "stop") {
            stop_.request_stop();
        }
        if (kind == "state" || kind == "stop") {
            return state();
        }
        // Deep nesting could overflow the stack.
        const auto is_flat = [](int depth, auto&&...) {
            return depth < 8 ? true : throw setopt::InputError("the request is nested too deeply");
        };
        try {
            const auto body = nlohmann::json::parse(text, is_flat, false);
            if (!body.is_object()) {
                return refusal(400, "the request is no JSON object");
            }
            const std::string id = body.contains("id") ? dumped(body["id"]) : "";
            if (kind == "progress") {
                return report_of(questions_.turns.progress_of(id));
            }
            if (!Questions::is_known(kind)) {
                return refusal(404, "there is no such question");
            }
            Turns::Turn turn(questions_.turns, kind, id, is_abandoned);
            return is_done_ && failure_.empty() ? Response{200, questions_.answer(kind, body, problem_, result_, turn)}
                                                : refusal(400, "there is no result yet");
        } catch (const Superseded&) {
            return refusal(409, "a newer question has taken its place");
        } catch (const setopt::InputError& error) {
            return refusal(400, error.what());
        } catch (const std::exception& error) {
            return refusal(500, error.what());
        }
    }

private:
    using Result = decltype(setopt::solve(std::declval<Problem>()));

    void run(const setopt::Options& options) {
        try {
            result_ = setopt::solve(problem_, options);
            session_.note_checkpoint(result_);
            data_ = page_data(session_.request().file, problem_, lightened(result_));
        } catch (const std::exception& error) {
            failure_ = error.what();
        }
        is_done_ = true;
    }

    /// Drops the pre-images if they are too many to send. The page then asks for them one at a time, as blends,
    /// which integer variables do not allow.
    [[nodiscard]] Result lightened(Result result) const {
        if constexpr (requires { result.points; }) {
            constexpr setopt::Index most_entries = 1'000'000;
            if (problem_.constraints.is_continuous() && !result.points.empty() &&
                std::ssize(result.points) * result.points.front().size() > most_entries) {
                result.points.clear();
                result.has_points = false;
            }
        }
        return result;
    }

    Response state() {
        if (is_done_) {
            return failure_.empty() ? Response{200, data_} : refusal(500, failure_);
        }
        const std::lock_guard lock(mutex_);
        return report_of(progress_);
    }

    const Session& session_;
    const Problem& problem_;
    Questions questions_;
    std::stop_source stop_;
    std::mutex mutex_;
    setopt::Progress progress_;
    // The solver's thread writes these three, and then sets `is_done_`.
    Result result_;
    std::string data_;
    std::string failure_;
    std::atomic<bool> is_done_ = false;
    std::thread solver_;
};

inline ExitStatus explore(Session& session, Serve serve) {
    const Request& request = session.request();
    if (serve == nullptr) {
        throw setopt::InputError("explore needs the program setopt-explore in the folder of setopt");
    }
    std::cerr.tie(nullptr); // or a log line from the solver's thread would flush std::cout while this thread writes it
    setopt::Options options = solve_options(session);
    options.values = false; // the page asks for those that it shows
    options.unbounded = true;
    if (!request.time_limit.empty()) {
        options.time_limit = parse_non_negative<double>("--time-limit", request.time_limit);
    }
    const auto show = [&](const auto& problem) {
        session.begin_solve(options);
        Exploration exploration(session, problem, options);
        const Site site{page_with("null"), [&](const auto&... question) { return exploration.answer(question...); },
                        [&](const std::string& address) {
                            std::cout << address << std::endl;
                            session.tell("The page is at that address. Ctrl-C ends it.");
                            if (!request.no_browser && !open_browser(address)) {
                                session.warn("no browser could be started, so open the address yourself");
                            }
                        },
                        [&] { exploration.end(); }};
        serve(site, request.port, options.stop);
    };
    std::visit(show, load_problem<double>(session));
    return ExitStatus::answered;
}

} // namespace cli
