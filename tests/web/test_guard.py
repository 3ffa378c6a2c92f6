"""The guards of our own server, asked without a browser."""

import re
import socket
from http.client import HTTPConnection
from urllib.parse import quote

import pytest

from sondage.files.limits import MAP_BYTES, TEXT_BYTES

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
UPGRADE["Sec-WebSocket-Key"] = "AAAAAAAAAAAAAAAAAAAAAA=="


def ask(server, path, headers=None, method="GET", body=None):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    try:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        response.text = "" if response.status == 101 else response.read().decode(errors="replace")
        return response
    finally:
        connection.close()


@pytest.fixture
def requests(server):
    """One of each kind, with the key: the path, its headers and the status of success."""
    (server.folder / "report.html").write_text("<p>report")
    page, key = f"/?key={server.key}", f"/{server.key}"
    script = re.search(r'src="([^"]+/nicegui\.js)"', ask(server, page).text)[1]
    paths = [page, script, f"{key}/files/report.html", f"{key}{SOCKET}polling"]
    return [*((path, {}, 200) for path in paths), (f"{key}{SOCKET}websocket", UPGRADE, 101)]


def test_every_request_needs_the_key_our_host_and_our_origin(server, requests):
    own = f"127.0.0.1:{server.port}"
    for path, headers, status in requests:
        assert ask(server, path, headers | {"Origin": f"http://{own}"}).status == status, path
        for keyless in (path.replace(server.key, "0" * 32), path.replace(f"/{server.key}", "").partition("key=")[0]):
            assert ask(server, keyless, headers).status == 403, keyless
        for wrong in (
            {"Host": f"example.invalid:{server.port}"},
            {"Host": "127.0.0.1"},
            {"Origin": "http://example.invalid"},
            {"Origin": f"http://127.0.0.1:{server.port + 1}"},
            {"Origin": "null"},
        ):
            refusal = ask(server, path, headers | wrong)
            assert refusal.status == 403 and server.key not in refusal.text, (path, wrong)
    assert ask(server, "/upload/a/1?name=a.csv", method="PUT", body="a").status == 403


def test_key_is_not_passed_on(server, requests):
    for path, _, _ in requests[:4]:
        response = ask(server, path)
        assert response.getheader("Referrer-Policy") == "no-referrer"
        assert not response.getheader("Set-Cookie")
    assert ask(server, requests[2][0]).getheader("Content-Security-Policy").startswith("sandbox")


def test_it_listens_on_loopback_only():
    from sondage.errors import InputError
    from sondage.web.server import _listener

    with _listener(0) as listener:
        host, port = listener.getsockname()
        assert (listener.family, host) == (socket.AF_INET, "127.0.0.1")
        with pytest.raises(InputError, match=f"port {port} cannot be used"):
            _listener(port)


def test_downloads_keep_to_the_folder(server, tmp_path):
    (secret := tmp_path / "secret.txt").write_text("secret")
    (server.folder / "link.txt").symlink_to(secret)
    (server.folder / "way").symlink_to(tmp_path)
    (server.folder / ".hidden").write_text("secret")
    beside = f"../{server.log.name}"
    for name in ("link.txt", "way/secret.txt", ".hidden", beside, quote(beside, ""), str(secret), "a%00b"):
        assert ask(server, f"/{server.key}/files/{name}").status == 404, name


def test_uploads_have_the_stated_limits_and_stay_in_the_folder(server, visit):
    page = visit()
    with page.expect_request(lambda request: request.method == "PUT") as sent:
        file = {"name": "../../notes.yaml", "mimeType": "text/plain", "buffer": b"title: Notes\n"}
        page.get_by_label("Drop a map here").set_input_files(file)
    page.locator('[data-answer="title"]').wait_for()
    assert [file.name for file in server.folder.iterdir()] == ["notes.yaml"]

    page.get_by_role("button", name="All cases").click()
    place = page.get_by_label("Drop a map here").evaluate("input => input.parentElement.id")
    url = re.sub(r"^http://[^/]+|\d+\?name=.*", "", sent.value.url) + re.sub(r"\D", "", place)
    for name, limit in (("big.csv", TEXT_BYTES), ("big.gpkg", MAP_BYTES)):
        refusal = ask(server, f"{url}?name={name}", {"Content-Length": str(limit.most + 1)}, "PUT")
        assert refusal.status == 413 and f"{limit.most:,}" in refusal.text
    unannounced = (bytes(size) for size in [TEXT_BYTES.most // 100] * 100 + [1])
    assert ask(server, f"{url}?name=big.csv", method="PUT", body=unannounced).status == 413
    assert [file.name for file in server.folder.iterdir()] == ["notes.yaml"]


def test_page_opens_nothing_outside_the_folder(server, visit, tmp_path):
    (outside := tmp_path / "case.yaml").write_text("title: secret\n")
    assert "outside the folder" in visit(case=outside).get_by_role("alert").first.inner_text()
