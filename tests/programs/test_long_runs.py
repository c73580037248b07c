"""Runs that are killed and resumed, alone and on several ranks."""
import contextlib
import json
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import problems
import pytest

MPIRUN = ["mpirun", "--oversubscribe", "--bind-to", "none", "--mca", "btl", "self,vader",
          *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]


@pytest.fixture
def files(tmp_path):
    (tmp_path / "front.vlp").write_text(problems.packing(3, 30, 100))
    (tmp_path / "small.vlp").write_text(problems.packing(3, 10, 24))
    (tmp_path / "endless.vlp").write_text(problems.packing(9, 30, 80))
    return tmp_path


def on_ranks(build, count):
    return [*MPIRUN, "-n", str(count), build / "setopt-mpi"]


def run(command, folder):
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


def confirmed(build, problem, command, folder):
    """Runs the solve to its end, and returns the result that `verify` has confirmed."""
    solved = run([*command, "--output", "result.json"], folder)
    assert (solved.returncode, solved.stdout, solved.stderr) == (0, "", "")
    assert run([build / "setopt", "verify", *problem, "result.json"], folder).returncode == 0
    return json.loads((folder / "result.json").read_text())


def wait_for_saves(path, count, process):
    """A save puts a new file in place of the last."""
    seen = set()
    while len(seen) <= count and process.poll() is None:
        if path.exists():
            seen.add(path.stat().st_mtime_ns)
        time.sleep(0.001)


def wait_for_work(seconds, process):
    """Processor time, which a busy machine does not stretch."""
    while process.poll() is None:
        user_ticks = int(Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11])
        if user_ticks >= seconds * os.sysconf("SC_CLK_TCK"):
            return
        time.sleep(0.01)


def kill_last_rank(job):
    """Does nothing if the job has ended."""
    with contextlib.suppress(FileNotFoundError, ProcessLookupError):
        ranks = [int(word) for task in Path(f"/proc/{job.pid}/task").iterdir()
                 for word in (task / "children").read_text().split()]
        if ranks and job.poll() is None:
            os.kill(max(ranks), signal.SIGKILL)


@pytest.mark.parametrize("problem", [["front.vlp"], ["small.vlp", "--decisions", "1-4"],
                                     ["small.vlp", "--decisions", "1-4", "--exact"]])
def test_a_run_that_is_killed_at_random_moments_resumes(build, files, problem):
    dice = random.Random(1)
    solve = [build / "setopt", "solve", *problem]
    whole = confirmed(build, problem, solve, files)
    solve += ["--checkpoint", "saved"]
    kills = 0
    for _ in range(200):
        with subprocess.Popen([*solve, "--checkpoint-every", "0.002", "--threads", str(dice.randint(1, 3))], cwd=files,
                              stdout=subprocess.DEVNULL) as process:
            wait_for_saves(files / "saved", dice.randint(0, 3), process)
            time.sleep(dice.random() * 0.005)
            process.kill()
            assert process.wait() in (0, -signal.SIGKILL)
        if process.returncode == 0:  # it was quicker than the kill
            (files / "saved").unlink()
        elif (kills := kills + 1) % 4 == 0:
            result = confirmed(build, problem, solve, files)
            assert len(result["image"]["vertices"]) == len(whole["image"]["vertices"])
            if result["statistics"]["lps"] < whole["statistics"]["lps"]:
                return
            (files / "saved").unlink()  # the kills came before there was work to keep
    pytest.fail("no run was killed four times and then went on from its checkpoint")


def test_a_signal_saves_and_a_full_disk_keeps_the_last_checkpoint(build, files):
    solve = [build / "setopt", "solve", "endless.vlp", "--checkpoint", "saved"]
    with subprocess.Popen(solve, cwd=files, stdout=subprocess.DEVNULL) as process:
        wait_for_work(0.2, process)
        process.terminate()
        assert process.wait() == 3
    good = (files / "saved").read_bytes()
    assert len(good) > 10_000
    full = run(["sh", "-c", 'ulimit -f 1; exec "$@"', "sh", *solve, "--time-limit", "0.3"], files)
    assert full.returncode == 3 and "cannot write the checkpoint" in full.stderr
    assert (files / "saved").read_bytes() == good and not (files / "saved.part").exists()

    (files / "saved").write_bytes(good[:-1])
    refused = run(solve, files)
    assert refused.returncode == 2 and "damaged or cut short" in refused.stderr
    assert "same name" in run([*solve, "--output", "saved"], files).stderr
    assert (files / "saved").read_bytes() == good[:-1]


@pytest.mark.parametrize("count, options",
                         [(1, []), (2, ["--exact"]), (3, ["--threads", "2", "--lp", "glpk"]), (16, [])])
def test_ranks_give_a_confirmed_solution(build, files, count, options):
    problem = ["small.vlp", "--decisions", "1-4"]
    assert confirmed(build, problem, [*on_ranks(build, count), "solve", *problem, *options],
                     files)["status"] == "solved"


def test_an_error_or_a_stop_ends_all_ranks_with_one_message(build, files):
    for arguments, cause in ((["absent.vlp"], "absent.vlp"), (["small.vlp", "--nonsense"], "--nonsense")):
        failed = run([*on_ranks(build, 3), "solve", *arguments], files)
        assert failed.returncode == 2 and failed.stderr.count("setopt: error") == 1 and cause in failed.stderr
    stopped = run([*on_ranks(build, 3), "solve", "endless.vlp", "--time-limit", "0.5", "--json"], files)
    assert stopped.returncode == 3 and json.loads(stopped.stdout)["status"] == "stopped"


def test_a_job_resumes_after_a_rank_dies(build, files):
    whole = json.loads(run([build / "setopt", "solve", "front.vlp", "--json"], files).stdout)
    solve = ["solve", "front.vlp", "--checkpoint", "saved"]
    # By default mpirun gives the other ranks two seconds, in which the first would finish alone.
    at_once = {**os.environ, "OMPI_MCA_odls_base_sigkill_timeout": "0"}
    for _ in range(30):  # a job may be quicker than the kill
        (files / "saved").unlink(missing_ok=True)
        with subprocess.Popen([*on_ranks(build, 3), *solve, "--checkpoint-every", "0.005"], cwd=files, env=at_once,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as job:
            wait_for_saves(files / "saved", 2, job)
            kill_last_rank(job)
            was_killed = job.wait(60) != 0
        resumed = confirmed(build, ["front.vlp"], [*on_ranks(build, 2), *solve], files)
        assert len(resumed["image"]["vertices"]) == len(whole["image"]["vertices"])
        if was_killed and 0 < resumed["statistics"]["lps"] < whole["statistics"]["lps"]:
            return
    pytest.fail("no job was killed at work and then went on from its checkpoint")
