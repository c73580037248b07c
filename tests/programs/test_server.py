"""What the server of `setopt explore` takes, refuses and cancels. It must go on after each refusal."""
import json
import socket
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
    ({"path": "/choose", "body": '{"points": [], "gap": "wide"}'}, 400, "gap must be"),
    ({"path": "/blend"}, 400, "for vector problems"),
])
def test_a_bad_request_gets_its_cause(address, request_parts, status, cause):
    found, reply = ask(address, **request_parts)
    assert found == status and cause in reply["error"]
    assert ask(address, "/choose", '{"points": [[1100, 20]]}')[1]["status"] == "solved"


def test_it_answers_head_and_ignores_the_cookies_of_other_servers(address):
    cookies = {"Cookie": "; ".join(f"other{k}={'x' * 4000}" for k in range(40))}
    assert ask(address, "/choose", '{"points": [[1100, 20]]}', cookies)[1]["status"] == "solved"
    assert ask(address, "/state", headers=cookies, query="")[0] == 403
    parts = urlsplit(address)
    replies = {}
    for method in ("GET", "HEAD"):
        connection = HTTPConnection(parts.hostname, parts.port, timeout=HUNG)
        connection.request(method, f"/?{parts.query}", headers=cookies)
        response = connection.getresponse()
        replies[method] = (response.status, int(response.getheader("Content-Length")), response.read())
    assert replies["HEAD"] == (200, len(replies["GET"][2]), b"") and replies["GET"][2].startswith(b"<!DOCTYPE")


def test_only_port_80_may_be_left_out(address, build, power_plants):
    bare = {"Host": "127.0.0.1", "Origin": "http://127.0.0.1"}
    assert ask(address, "/state", headers=bare)[0] == 403
    assert ask(address, "/state", headers={"Origin": bare["Origin"]})[0] == 403
    try:
        socket.create_server(("127.0.0.1", 80)).close()
    except OSError:
        pytest.skip("port 80 is taken, or needs privileges")
    with exploring(build / "setopt", power_plants, "--port", "80") as own:
        assert ask(own, "/state", headers=bare)[0] == 200
        assert ask(own, "/state", headers={"Host": "localhost:80", "Origin": "http://localhost"})[0] == 200
        assert ask(own, "/state", headers={"Host": "other.invalid"})[0] == 403


@pytest.mark.parametrize("gap", [0.01, 1000])
def test_a_rough_answer_states_its_gap(address, gap):
    reply = ask(address, "/choose", json.dumps({"points": [[1100, 20]], "gap": gap}))[1]
    assert reply["status"] == "solved" and 0 <= reply["minimality_gap"] <= min(gap, 1)
    assert "minimality_gap" not in ask(address, "/choose", '{"points": [[1100, 20]]}')[1]


def test_it_listens_on_loopback_alone_and_shares_no_port(address, build, power_plants):
    port = urlsplit(address).port
    sockets = [line.split() for name in Path("/proc/net").glob("tcp*") for line in name.read_text().splitlines()]
    assert [own[1] for own in sockets if own[1].endswith(f":{port:04X}") and own[3] == "0A"] == [f"0100007F:{port:04X}"]
    second = subprocess.run([build / "setopt", "explore", power_plants, "--port", str(port), "--no-browser"],
                            capture_output=True, text=True, timeout=HUNG)
    assert second.returncode == 2 and "cannot listen on port" in second.stderr


@pytest.fixture(scope="module")
def endless(build, tmp_path_factory):
    """The value of 0 does not finish, and -1 is refused at once."""
    path = tmp_path_factory.mktemp("endless") / "endless.vlp"
    path.write_text(problems.packing(9, 30, 80))
    with exploring(build / "setopt", path, "--decisions", "1", "--time-limit", "0") as own:
        yield when_solved(own)


def test_a_question_with_an_id_shows_progress_until_its_client_hangs_up(endless):
    def progress():
        time.sleep(0.02)
        return ask(endless, "/progress", '{"id": "slow"}')[1]["progress"]

    parts = urlsplit(endless)
    connection = HTTPConnection(parts.hostname, parts.port, timeout=HUNG)
    connection.request("POST", f"/value?{parts.query}", '{"x": [0], "id": "slow"}',
                       {"Content-Type": "application/json"})
    deadline = time.monotonic() + HUNG
    while not (progress() or {}).get("seconds"):
        assert time.monotonic() < deadline
    assert ask(endless, "/value", '{"x": [-1]}')[0] == 400
    before = progress()["seconds"]
    while progress()["seconds"] == before:
        assert time.monotonic() < deadline
    connection.close()
    while progress():
        assert time.monotonic() < deadline


def test_a_newer_question_cancels_a_slow_one(endless):
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(ask, endless, "/value", '{"x": [0]}')
        while not slow.done():
            assert ask(endless, "/value", '{"x": [-1]}')[0] in (400, 409)
        assert slow.result()[0] == 409
