// setopt._native: the library's functions for each scalar, on plain data. The package checks the arguments.

#include "builder.hpp"
#include "problems.hpp"

#include <setopt/io/choice_json.hpp>
#include <setopt/io/expressions.hpp>
#include <setopt/io/plot.hpp>
#include <setopt/io/read.hpp>
#include <setopt/io/read_decision.hpp>
#include <setopt/io/result_json.hpp>
#include <setopt/model/conflict.hpp>
#include <setopt/model/prices.hpp>
#include <setopt/model/projection.hpp>
#include <setopt/model/table.hpp>
#include <setopt/model/warnings.hpp>
#include <setopt/vector/measures.hpp>
#include <setopt/verify/verify.hpp>

#include <filesystem>
#include <functional>
#include <memory>
#include <sstream>
#include <stop_token>

namespace binding {
namespace {

using Strings = std::vector<std::string>;

/// Returns `work()`, while other Python threads run.
template <class Work>
auto unlocked(Work work) {
    const py::gil_scoped_release release;
    return work();
}

/// A callback that passes its argument to a Python function. It also lets Python handle its signals. Given `stop`, the
/// first Ctrl-C requests a stop. Any other exception unwinds the solve.
template <class Argument>
std::function<void(const Argument&)> callback(py::object function, std::stop_source* stop) {
    // The solver copies and destroys its options without the interpreter's lock.
    const std::shared_ptr<py::object> shared(new py::object(std::move(function)), [](py::object* own) {
        const py::gil_scoped_acquire lock;
        delete own;
    });
    return [shared, stop](const Argument& argument) {
        const py::gil_scoped_acquire lock;
        try {
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
            (*shared)(to_python(argument));
        } catch (const py::error_already_set& error) {
            if (stop == nullptr || !error.matches(PyExc_KeyboardInterrupt) || !stop->request_stop()) {
                throw;
            }
        }
    };
}

Options options_from_python(py::handle object, std::stop_source* stop = nullptr) {
    auto options = from_python<Options>(object);
    options.stop = stop != nullptr ? stop->get_token() : std::stop_token();
    options.progress = callback<Progress>(object.attr("report"), stop); // always, so that Ctrl-C is noticed
    if (object.attr("log").ptr() != Py_False) {
        options.log = callback<LogEntry>(object.attr("record"), stop);
    }
    return options;
}

template <class Write>
py::object text_of(Write write) {
    std::ostringstream stream;
    unlocked([&] { write(stream); });
    return to_python(stream.str());
}

/// Returns `use(problem, result)`, with the result of the problem's kind.
template <class Scalar, class Use>
py::object with_result(py::handle problem, py::handle result, Use use) {
    return std::visit([&](const auto& own) { return use(own, from_python<decltype(solve(own))>(result)); },
                      problem_from_python<Scalar>(problem));
}

template <class Scalar>
void bind_polyhedra(py::module_& module) {
    using Set = Polyhedron<Scalar>;
    const auto matrix = from_python<Matrix<Scalar>>;
    const auto vector = from_python<Vector<Scalar>>;
    const py::call_guard<py::gil_scoped_release> unlock;
    py::class_<Set> set(module, "Polyhedron");
    for (const auto& [name, list] : {std::pair("vertices", &Set::vertices),
                                     {"directions", &Set::directions},
                                     {"lines", &Set::lines},
                                     {"facets", &Set::facets},
                                     {"equations", &Set::equations}}) {
        set.def(name, [get = list](const Set& own) { return to_python(*unlocked([&] { return &(own.*get)(); })); });
    }
    set.def("ambient_dimension", &Set::ambient_dimension)
        .def("has_deferred_facets", &Set::has_deferred_facets)
        .def("dimension", &Set::dimension, unlock)
        .def("is_empty", &Set::is_empty, unlock)
        .def(
            "holds_set", [](const Set& own, const Set& other) { return own.contains(other); }, unlock)
        .def("holds_point", [=](const Set& own, py::handle y) { return own.contains(vector(y)); })
        .def("support", [=](const Set& own, py::handle w) { return to_python(own.support(vector(w))); })
        .def(
            "intersection", [](const Set& own, const Set& other) { return intersection(own, other); }, unlock)
        .def(
            "convex_hull", [](const Set& own, const Set& other) { return convex_hull(own, other); }, unlock)
        .def(
            "minkowski_sum", [](const Set& own, const Set& other) { return minkowski_sum(own, other); }, unlock)
        .def("volume", [](const Set& own) { return to_python(unlocked([&] { return volume(own); })); })
        .def("largest_ball",
             [](const Set& own) -> py::object {
                 const std::optional<Ball> ball = unlocked([&] { return largest_ball(own); });
                 return ball ? py::object(py::make_tuple(to_python(ball->centre), ball->radius)) : py::none();
             })
        .def("svg",
             [](const Set& own, py::handle names) {
                 const io::PlotLabels labels{.objectives = from_python<Strings>(names)};
                 return text_of([&](std::ostream& stream) { io::write_svg(stream, own, labels); });
             })
        .def("off", [](const Set& own) { return text_of([&](std::ostream& stream) { io::write_off(stream, own); }); });
    module.def("from_inequalities", [=](py::handle A, py::handle b, py::handle E, py::handle e) {
        return Set::from_inequalities(matrix(A), vector(b), matrix(E), vector(e));
    });
    module.def("from_generators", [=](py::handle points, py::handle directions, py::handle lines) {
        return Set::from_generators(matrix(points), matrix(directions), matrix(lines));
    });
    module.def("from_lists", [=](const py::tuple& lists) {
        return detail::trusted<Scalar>(
            {matrix(lists[0]), matrix(lists[1]), matrix(lists[2]), matrix(lists[3]), matrix(lists[4])});
    });
}

template <class Scalar>
void bind_problems(py::module_& module) {
    module.def("read", [](const py::bytes& path, const py::dict& objectives, bool relax) {
        io::ReadOptions options{.relax = relax, .polyhedra = true};
        for (const auto& [name, sense] : objectives) {
            options.objectives.push_back({name.template cast<std::string>(), from_python<Sense>(sense)});
        }
        const std::filesystem::path own = std::string(path);
        const io::ProblemFile<Scalar> file = unlocked([&] { return io::read_problem<Scalar>(own, options); });
        const auto* const set = std::get_if<SetProblem<Scalar>>(&file.problem);
        return py::make_tuple(problem_to_python(relaxation_of(file.problem)),
                              set != nullptr ? to_python(set->decisions()) : py::none(), to_python(file.priorities),
                              to_python(file.warnings));
    });
    module.def("read_decision", [](const py::bytes& path, py::handle problem, py::handle number) {
        return to_python(io::read_decision<Scalar>(std::filesystem::path(std::string(path)),
                                                   set_problem_from_python<Scalar>(problem),
                                                   from_python<std::optional<Index>>(number)));
    });
    module.def("parse_expression", [](py::handle problem, const std::string& text) {
        Strings warnings;
        const auto form = io::parse_expression(relaxation_from_python<Scalar>(problem), text, warnings);
        return py::make_tuple(to_python(form.name), to_python(std::vector{form.coefficients}), to_python(form.constant),
                              to_python(warnings));
    });
    module.def("projection", [](py::handle problem, py::handle onto, py::handle within, py::handle options) {
        const auto own = relaxation_from_python<Scalar>(problem);
        Strings warnings;
        std::vector<LinearForm<Scalar>> axes;
        try {
            axes = io::parse_axes(own, from_python<Strings>(onto), warnings);
        } catch (const InputError& error) {
            throw InputError(std::string("onto: ") + error.what());
        }
        const auto share = from_python<std::optional<Scalar>>(within);
        const Options chosen = options_from_python(options);
        return py::make_tuple(problem_to_python(unlocked([&] { return projection_problem(own, axes, share, chosen); })),
                              to_python(warnings));
    });
    module.def("split_flux_warnings", [](py::handle problem, py::handle columns) {
        return to_python(split_flux_warnings(relaxation_from_python<Scalar>(problem).constraints,
                                             from_python<std::vector<Index>>(columns)));
    });
    module.def("summarize",
               [](py::handle problem) { return to_python(summarize(relaxation_from_python<Scalar>(problem))); });
}

template <class Scalar>
void bind_reports(py::module_& module) {
    module.def("json", [](py::handle problem, py::handle result) {
        return with_result<Scalar>(problem, result, [](const auto& own, const auto& claims) {
            return text_of([&](std::ostream& stream) { io::write_json(stream, own, claims); });
        });
    });
    module.def("choice_json", [](py::handle problem, py::handle answer) {
        const auto choice = from_python<ChoiceResult<Scalar>>(answer);
        return std::visit(
            [&](const auto& own) {
                return text_of([&](std::ostream& stream) { io::write_json(stream, own, choice); });
            },
            problem_from_python<Scalar>(problem));
    });
    module.def("svg", [](py::handle problem, py::handle result, const std::string& title, py::handle axes) {
        return with_result<Scalar>(problem, result, [&](const auto& own, const auto& claims) {
            io::PlotLabels labels = io::plot_labels(own);
            labels.title = title;
            if (py::len(axes) > 0) {
                labels.objectives = from_python<Strings>(axes);
            }
            return text_of([&](std::ostream& stream) { io::write_svg(stream, claims, labels); });
        });
    });
    module.def("table_columns", [](py::handle problem, py::handle shown, py::handle extra) {
        const TableColumns table = std::visit(
            [&](const auto& own) {
                return table_columns(own, from_python<std::optional<std::vector<Index>>>(shown),
                                     from_python<Strings>(extra));
            },
            problem_from_python<Scalar>(problem));
        return py::make_tuple(to_python(table.names), to_python(table.entries));
    });
    module.def("trade_offs", [](py::handle problem, py::handle result, Index unit, bool has_rows) {
        py::list all;
        for (const TradeOff<Scalar>& own :
             has_rows
                 ? trade_offs(relaxation_from_python<Scalar>(problem), from_python<VectorResult<Scalar>>(result), unit)
                 : trade_offs(from_python<Polyhedron<Scalar>>(result.attr("image")), unit)) {
            all.append(py::make_tuple(own.facet, to_python(own.vertices), to_python(own.rates),
                                      to_python(std::vector{own.multipliers})));
        }
        return all;
    });
    module.def("price_names", [](py::handle problem, py::handle rows, Index unit) {
        return to_python(
            price_names(relaxation_from_python<Scalar>(problem), from_python<std::vector<Index>>(rows), unit));
    });
    module.def("telling_first", [](py::handle problem, py::handle conflict) {
        return to_python(telling_first(relaxation_from_python<Scalar>(problem).constraints,
                                       from_python<std::vector<Restriction>>(conflict)));
    });
}

void bind_names(py::module_& module) {
    module.def("places_named", [](py::handle list, const std::string& pattern, const std::string& kind) {
        const auto names = from_python<Strings>(list);
        const std::vector<Index> found = detail::Selection(names, std::ssize(names), kind).fitting(pattern);
        return to_python(found.empty() ? std::vector{index_of(names, pattern, kind)} : found);
    });
    module.def("distinct", [](py::handle names) { return to_python(detail::distinct(from_python<Strings>(names))); });
    module.def("names_like", [](py::handle names, const std::string& pattern) {
        return to_python(names_like(from_python<Strings>(names), pattern));
    });
}

/// The answer to a question, or after a stop the part of it that is known.
template <class Question>
py::object answer_to(Question question) {
    using Answer = decltype(question());
    try {
        return to_python(unlocked(question));
    } catch (const Unfinished<Answer>& part) {
        return to_python(part.answer());
    }
}

template <class Scalar>
void bind_solvers(py::module_& module) {
    module.def("solve", [](py::handle problem, py::handle options, bool warns_of_cuts) {
        std::stop_source stop;
        const Options chosen = options_from_python(options, &stop);
        const AnyProblem<Scalar> any = problem_from_python<Scalar>(problem);
        const auto answer = [&](const auto& own) {
            const auto result = unlocked([&] { return solve(own, chosen); });
            const auto cuts = [&] { return cut_front_warnings(relaxation_of(any), result, chosen); };
            return py::make_tuple(to_python(result), stop.stop_requested(),
                                  to_python(warns_of_cuts ? unlocked(cuts) : Strings()));
        };
        return std::visit(answer, any);
    });
    module.def("choose", [](py::handle problem, py::handle question, py::handle options) {
        const auto preference = from_python<Preference<Scalar>>(question);
        const Options chosen = options_from_python(options);
        return std::visit(
            [&](const auto& own) { return to_python(unlocked([&] { return choose(own, preference, chosen); })); },
            problem_from_python<Scalar>(problem));
    });
    module.def("verify", [](py::handle problem, py::handle result, py::handle options) {
        const Options chosen = options_from_python(options);
        return with_result<Scalar>(problem, result, [&](const auto& own, const auto& claims) {
            return to_python(unlocked([&] { return verify(own, claims, chosen); }));
        });
    });
    using Asker = Explorer<lp::Auto<Scalar>>;
    py::class_<Asker>(module, "Explorer")
        .def(py::init([](py::handle problem, py::handle options) {
            const auto own = set_problem_from_python<Scalar>(problem);
            const Options chosen = options_from_python(options);
            return unlocked([&] { return std::make_unique<Asker>(own, chosen); });
        }))
        .def("evaluate",
             [](const Asker& asker, py::handle x) {
                 return answer_to([&, own = from_python<Vector<Scalar>>(x)] { return asker.evaluate(own); });
             })
        .def("choose", [](const Asker& asker, py::handle points) {
            return answer_to([&, own = from_python<Matrix<Scalar>>(points)] { return asker.choose(own); });
        });
}

template <class Scalar>
void bind(py::module_ module) {
    bind_polyhedra<Scalar>(module);
    bind_problems<Scalar>(module);
    bind_builder<Scalar>(module);
    bind_reports<Scalar>(module);
    bind_solvers<Scalar>(module);
}

void translate(std::exception_ptr thrown) {
    const auto raise = [](const char* kind, const std::exception& error) {
        const py::module_ errors = py::module_::import("setopt.errors");
        PyErr_SetObject(errors.attr(kind).ptr(), errors.attr("reworded")(to_python(std::string(error.what()))).ptr());
    };
    try {
        std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
        raise("InputError", error);
    } catch (const Undecided& error) {
        raise("Undecided", error);
    } catch (const NumericalError& error) {
        raise("NumericalError", error);
    } catch (const Interrupted& error) {
        raise("Interrupted", error);
    } catch (const Error& error) {
        raise("Error", error);
    }
}

} // namespace
} // namespace binding

PYBIND11_MODULE(_native, module) {
    pybind11::register_local_exception_translator(binding::translate);
    binding::bind_names(module);
    binding::bind<double>(module.def_submodule("floats"));
    binding::bind<setopt::Rational>(module.def_submodule("fractions"));
}
