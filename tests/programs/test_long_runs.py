"""Runs that are killed and resumed, alone and on several ranks."""
import contextlib
import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import problems
import pytest
from conftest import HUNG, ROOT

MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "btl", "self,vader",
          *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]


@pytest.fixture
def files(tmp_path):
    (tmp_path / "front.vlp").write_text(problems.packing(3, 30, 100))
    (tmp_path / "small.vlp").write_text(problems.packing(3, 10, 24))
    (tmp_path / "endless.vlp").write_text(problems.packing(9, 30, 80))
    (tmp_path / "knapsack.lp").write_text(problems.knapsack(3, 18))
    return tmp_path


def preloading(source, folder):
    library = folder / "preloaded.so"
    subprocess.run(["cc", "-shared", "-fPIC", Path(__file__).with_name(source), "-o", library], check=True)
    return ["env", f"LD_PRELOAD={library}"]


@pytest.fixture(scope="module")
def at_save(tmp_path_factory):
    """Wraps a solve, so that it saves as often as it can and gets a signal at the given save. See at_save.c."""
    preloaded = preloading("at_save.c", tmp_path_factory.mktemp("preload"))
    return lambda save, number, solve: [*preloaded, f"SAVE={save}", f"SIGNAL={int(number)}", *solve,
                                        "--checkpoint", "saved", "--checkpoint-every", "0"]


def on_ranks(count, *command):
    return [*MPIRUN, "-n", str(count), *command]


def run(command, folder):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=HUNG)


def confirmed(build, problem, command, folder):
    """Runs the solve to its end, and returns the result that `verify` has confirmed."""
    solved = run([*command, "--output", "result.json"], folder)
    assert (solved.returncode, solved.stdout, solved.stderr) == (0, "", "")
    assert run([build / "setopt", "verify", *problem, "result.json"], folder).returncode == 0
    return json.loads((folder / "result.json").read_text())


def terminate_at(vertices, command, folder):
    """Sends SIGTERM once the progress line counts so many vertices. Returns the exit status and standard error."""
    ours, theirs = os.openpty()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=theirs) as process:
        os.close(theirs)
        shown, is_sent = "", False
        with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):  # which tells the program's end
            while text := terminal.read(4096):
                shown += text.decode()
                counts = re.findall(r"(\d+) (?:vertices|pieces)", shown)
                if not is_sent and any(int(count) >= vertices for count in counts):
                    process.terminate()
                    is_sent = True
    return process.returncode, shown


def wait_until_held(job, folder):
    while not (folder / "held").exists():
        assert job.poll() is None
        time.sleep(0.01)


def process_of(rank, job):
    children = [word for task in Path(f"/proc/{job.pid}/task").iterdir()
                for word in (task / "children").read_text().split()]
    return next(int(child) for child in children
                if b"OMPI_COMM_WORLD_RANK=%d" % rank in Path(f"/proc/{child}/environ").read_bytes().split(b"\0"))


@pytest.mark.parametrize("problem", [["front.vlp"], ["small.vlp", "--decisions", "1-4"],
                                     ["small.vlp", "--decisions", "1-4", "--exact"]])
def test_a_run_that_is_killed_again_and_again_resumes(build, files, at_save, problem):
    solve = [build / "setopt", "solve", *problem]
    whole = confirmed(build, problem, solve, files)
    solve += ["--json"]
    doomed = [at_save(2 + k**2, signal.SIGKILL, [*solve, "--threads", str(1 + k % 3)]) for k in range(10)]
    for kills, command in enumerate([*doomed, [*solve, "--checkpoint", "saved"]]):
        last = run(command, files)
        if last.returncode != -signal.SIGKILL:
            break
    assert (last.returncode, last.stderr) == (0, "") and kills >= 4
    (files / "result.json").write_text(last.stdout)
    assert run([build / "setopt", "verify", *problem, "result.json"], files).returncode == 0
    result = json.loads(last.stdout)
    assert len(result["image"]["vertices"]) == len(whole["image"]["vertices"])
    assert result["statistics"]["lps"] < whole["statistics"]["lps"]


def outcomes_of(result):
    return [piece["vertices"] for piece in result["front"]]


@pytest.mark.parametrize("count", [0, 3])
def test_an_integer_front_resumes_after_kills_alone_and_on_ranks(build, files, at_save, count):
    solve = [build / "setopt", "solve", "knapsack.lp"]
    whole = confirmed(build, ["knapsack.lp"], solve, files)
    for save in (2, 5, 9):
        assert run(at_save(save, signal.SIGKILL, [*solve, "--threads", "1"]), files).returncode == -signal.SIGKILL
    resume = on_ranks(count, build / "setopt-mpi", *solve[1:]) if count else solve
    resumed = confirmed(build, ["knapsack.lp"], [*resume, "--threads", "1", "--checkpoint", "saved"], files)
    assert outcomes_of(resumed) == outcomes_of(whole) and len(whole["front"]) > 10
    again = confirmed(build, ["knapsack.lp"], [*solve, "--checkpoint", "saved"], files)
    assert outcomes_of(again) == outcomes_of(whole)
    assert again["statistics"].get("milps", 0) < whole["statistics"]["milps"] / 4


@pytest.mark.parametrize("options", [[], ["--decisions", "open*"]])
def test_ranks_give_the_same_mixed_front(build, files, options):
    problem = [ROOT / "examples/problems/depots.lp", *options]
    alone, shared = (confirmed(build, problem, [*program, "solve", *problem], files)
                     for program in ([build / "setopt"], on_ranks(3, build / "setopt-mpi")))
    assert sum(sum(outcomes_of(shared), []), []) == pytest.approx(sum(sum(outcomes_of(alone), []), []))


def test_a_stopped_integer_solve_gives_outcomes_and_a_gap(build, files):
    (files / "large.lp").write_text(problems.knapsack(3, 200))
    solve = [build / "setopt", "solve", "large.lp", "--output", "result.json", "--plot", "front.svg"]
    assert terminate_at(10, solve, files)[0] == 3
    result = json.loads((files / "result.json").read_text())
    assert result["status"] == "stopped" and result["gap"] > 0 and len(result["front"]) >= 10
    assert (files / "front.svg").read_text().count("<circle") == len(result["front"])


def test_a_signal_saves_and_a_full_disk_keeps_the_last_checkpoint(build, files):
    solve = [build / "setopt", "solve", "endless.vlp", "--checkpoint", "saved", "--checkpoint-every", "1e9"]
    assert terminate_at(25, solve, files)[0] == 3
    good = (files / "saved").read_bytes()
    assert len(good) > 10_000
    status, shown = terminate_at(1, ["sh", "-c", 'ulimit -f 1; exec "$@"', "sh", *solve], files)
    assert status == 3 and "cannot write the checkpoint" in shown
    assert (files / "saved").read_bytes() == good and not (files / "saved.part").exists()

    (files / "saved").write_bytes(good[:-1])
    refused = run(solve, files)
    assert refused.returncode == 2 and "damaged or cut short" in refused.stderr
    assert "same name" in run([*solve, "--output", "saved"], files).stderr
    assert (files / "saved").read_bytes() == good[:-1]


def test_a_second_run_is_refused_until_the_first_is_killed(build, files, at_save):
    solve = [build / "setopt", "solve", "small.vlp"]
    (files / "link").symlink_to("saved")
    with subprocess.Popen(at_save(5, 0, solve), cwd=files) as first:
        try:
            wait_until_held(first, files)
            before = {path: path.read_bytes() for path in files.glob("saved*")}
            for name in ("saved", "link"):
                second = run([*solve, "--checkpoint", name], files)
                assert second.returncode == 2 and f"checkpoint {name} is in use by another run" in second.stderr
            assert {path: path.read_bytes() for path in files.glob("saved*")} == before
        finally:
            first.kill()
    assert confirmed(build, ["small.vlp"], [*solve, "--json", "--checkpoint", "saved"], files)["status"] == "solved"
    assert list(files.glob("saved*")) == [files / "saved"]


def test_a_file_is_synced_before_its_rename_and_its_folder_after(build, files):
    folder = files.resolve() / "behind"
    folder.mkdir()
    for name in ("saved", "result"):
        (files / name).symlink_to(f"behind/{name}")
    solve = [build / "setopt", "solve", "endless.vlp", "--time-limit", "1.5", "--checkpoint", "saved", "--output"]
    assert "same name" in run([*solve, "behind/saved"], files).stderr
    traced = run([*preloading("trace_syncs.c", files), *solve, "result"], files).stderr
    place = re.escape(str(folder))
    steps = re.findall(rf"^sync {place}/.*\.part\nreplace {place}/(\w+)\nsync {place}$", traced, re.MULTILINE)
    assert set(steps) == {"saved", "result"} and len(steps) == traced.count("replace ")


@pytest.mark.parametrize("count, options",
                         [(1, []), (2, ["--exact"]), (3, ["--threads", "2", "--lp", "glpk"]), (16, [])])
def test_ranks_give_a_confirmed_solution(build, files, count, options):
    problem = ["small.vlp", "--decisions", "1-4"]
    assert confirmed(build, problem, on_ranks(count, build / "setopt-mpi", "solve", *problem, *options),
                     files)["status"] == "solved"


def test_an_error_or_a_stop_ends_all_ranks_with_one_message(build, files, at_save):
    for arguments, cause in ((["absent.vlp"], "absent.vlp"), (["small.vlp", "--nonsense"], "--nonsense")):
        failed = run(on_ranks(3, build / "setopt-mpi", "solve", *arguments), files)
        assert failed.returncode == 2 and failed.stderr.count("setopt: error") == 1 and cause in failed.stderr
    solve = [build / "setopt-mpi", "solve", "endless.vlp", "--json", "--time-limit", "1e6"]
    stopped = run(on_ranks(3, *at_save(20, signal.SIGALRM, solve)), files)  # the time limit's signal
    result = json.loads(stopped.stdout)
    assert stopped.returncode == 3 and result["status"] == "stopped" and result["image"]["vertices"]


def test_a_job_resumes_after_a_rank_dies(build, files, at_save):
    whole = json.loads(run([build / "setopt", "solve", "front.vlp", "--json"], files).stdout)
    solve = [build / "setopt-mpi", "solve", "front.vlp"]
    with subprocess.Popen(on_ranks(3, *at_save(20, 0, solve)), cwd=files,
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as job:
        wait_until_held(job, files)
        os.kill(process_of(2, job), signal.SIGKILL)
        assert job.wait(HUNG) != 0
    resumed = confirmed(build, ["front.vlp"], on_ranks(2, *solve, "--checkpoint", "saved"), files)
    assert len(resumed["image"]["vertices"]) == len(whole["image"]["vertices"])
    assert 0 < resumed["statistics"]["lps"] < whole["statistics"]["lps"]


@pytest.fixture(scope="module")
def host(build, tmp_path_factory):
    """Runs mpi_host.cpp on some ranks, and gives what each has printed."""
    folder = tmp_path_factory.mktemp("host")
    compiled = next(build.glob("compiled-*.txt")).read_text().split(";")
    subprocess.run(["mpicxx", "-std=c++20", f"-I{ROOT}/include", "-I/usr/include/eigen3", *compiled,
                    Path(__file__).with_name("mpi_host.cpp"), "-lglpk", "-lcddgmp", "-lgmpxx", "-lgmp", "-lz", "-o",
                    folder / "host"], check=True)

    def printed(count, *words):
        job = run(on_ranks(count, folder / "host", *map(str, words)), folder)
        assert (job.returncode, job.stderr) == (0, "")
        return [line.partition(": ")[2] for line in sorted(job.stdout.splitlines())]
    return printed


def test_a_letter_of_any_size_arrives_whole(host):
    assert host(3, "letters", 10_000, 0, 1, 9_999, 10_000, 10_001, 30_000, 1_234_567, 5)[0] == "16 whole letters"


def test_a_world_that_outlives_mpi_ends_cleanly(host):
    first, *others = host(3, "late")
    assert first == "2 vertices, then the ranks have been dismissed, since their World has ended"
    assert others == ["served, then a rank cannot serve after MPI_Finalize"] * 2


@pytest.mark.parametrize("call", ["send", "receive"])
@pytest.mark.parametrize("rank", [0, 2])
def test_an_error_that_mpi_returns_is_thrown_and_no_rank_waits(host, call, rank):
    failure = f"rank {rank}: MPI has failed: MPI_ERR_INTERN: internal error"
    assert host(3, call, rank) == [f"{failure}, then 2 vertices", "served, then served",
                                   f"{failure if rank == 2 else 'served'}, then served"]
