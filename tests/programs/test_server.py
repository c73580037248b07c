"""What the server of `setopt explore` refuses. It must go on after each refusal."""
import json
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import problems
import pytest
from browsing import exploring
from conftest import HUNG


def ask(address, path, body="{}", headers=None, method="POST", query=None):
    parts = urlsplit(address)
    connection = HTTPConnection(parts.hostname, parts.port, timeout=HUNG)
    connection.request(method, f"{path}?{parts.query if query is None else query}", body,
                       {"Content-Type": "application/json", **(headers or {})})
    response = connection.getresponse()
    return response.status, json.loads(response.read())


def when_solved(address):
    while "progress" in ask(address, "/state")[1]:
        time.sleep(0.02)
    return address


@pytest.fixture(scope="module")
def address(build, power_plants):
    with exploring(build / "setopt", power_plants) as own:
        yield when_solved(own)


@pytest.mark.parametrize("request_parts, status, cause", [
    ({"path": "/state", "query": ""}, 403, "token"),
    ({"path": "/", "query": "token=" + "0" * 32, "method": "GET", "body": None}, 403, "token"),
    ({"path": "/state", "headers": {"Host": "other.invalid"}}, 403, "Host"),
    ({"path": "/state", "headers": {"Origin": "http://other.invalid"}}, 403, "Origin"),
    ({"path": "/state", "headers": {"Content-Encoding": "gzip"}}, 411, "compressed"),
    ({"path": "/../README.md", "method": "GET", "body": None}, 404, "no such page"),
    ({"path": "/guess"}, 404, "no such question"),
    ({"path": "/choose", "body": " " * 2_000_000}, 413, "too large"),
    ({"path": "/choose", "body": "nonsense"}, 400, "no JSON"),
    ({"path": "/choose", "body": "[" * 100_000}, 400, "nested"),
    ({"path": "/choose", "body": '{"points": [[1, 2, 3]]}'}, 400, "list of 2 numbers"),
    ({"path": "/evaluate", "body": '{"x": [1, 2, "3", 4]}'}, 400, "list of 4 numbers"),
    ({"path": "/blend"}, 400, "for vector problems"),
])
def test_a_bad_request_gets_its_cause(address, request_parts, status, cause):
    found, reply = ask(address, **request_parts)
    assert found == status and cause in reply["error"]
    assert ask(address, "/choose", '{"points": [[1100, 20]]}')[1]["status"] == "solved"


def test_it_listens_on_loopback_alone_and_shares_no_port(address, build, power_plants):
    port = urlsplit(address).port
    sockets = [line.split() for name in Path("/proc/net").glob("tcp*") for line in name.read_text().splitlines()]
    assert [own[1] for own in sockets if own[1].endswith(f":{port:04X}") and own[3] == "0A"] == [f"0100007F:{port:04X}"]
    second = subprocess.run([build / "setopt", "explore", power_plants, "--port", str(port), "--no-browser"],
                            capture_output=True, text=True, timeout=HUNG)
    assert second.returncode == 2 and "cannot listen on port" in second.stderr


def test_a_newer_question_cancels_a_slow_one(build, tmp_path):
    path = tmp_path / "endless.vlp"
    path.write_text(problems.packing(9, 30, 80))
    arguments = [path, "--decisions", "1", "--time-limit", "0"]
    with exploring(build / "setopt", *arguments) as own, ThreadPoolExecutor() as pool:
        slow = pool.submit(ask, when_solved(own), "/value", '{"x": [0]}')
        while not slow.done():
            assert ask(own, "/value", '{"x": [-1]}')[0] in (400, 409)
        assert slow.result()[0] == 409
