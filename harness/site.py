"""A real HTTP server on loopback that behaves as the portal and as regulators' sites do."""

import hashlib
import json
import threading
import time
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

AUTHORITY = "0b5fa72a-9715-41e7-bd49-b787d6e53e3e"


class Site:
    def __init__(self, tls=None):
        self.pages, self.items = {}, []
        # For each path, what to do in place of answering, one fault for each request.
        self.faults = defaultdict(list)
        # (method, path with query, status, time, headers) of each request.
        self.log = []
        self.etags, self.honours_dates = True, False
        # Whether it filters by authority and title, and whether to drop the request in hand.
        self.filters, self.drops = False, lambda: False
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), self._handler())
        self._server.handle_error = lambda *_: None
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.host = f"127.0.0.1:{self._server.server_port}"
        self.url = f"http{'s' * bool(tls)}://{self.host}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def publish(self, title, number, date, content, authority=AUTHORITY):
        key = f"25{len(self.items):014}"
        self.pages[f"/file/pdf?eoNumber={key}"] = content
        stamp = f"{date}T00:00:00"
        item = {"eoNumber": key, "name": title, "number": number, "pdfFileLength": len(content)}
        dates = {"documentDate": stamp, "publishDateShort": stamp}
        self.items.append(item | dates | {"signatoryAuthorityId": authority})
        return f"/file/pdf?eoNumber={key}"

    def sources(self, kind="portal", region="RU-PRI", more=""):
        where = f'authority_ids = ["{AUTHORITY}"]' if kind == "portal" else ""
        url = self.url + "/list/" * (kind == "listing")
        return f'[[source]]\nregion = "{region}"\nkind = "{kind}"\nurl = "{url}"\n{where}\n{more}\n'

    def downloads(self):
        files = (entry for entry in self.log if "pdf" in entry[1] or "files" in entry[1])
        return [path for method, path, status, *_ in files if (method, status) == ("GET", 200)]

    def _api(self, query):
        size, index = int(query.get("PageSize", 10)), int(query.get("Index", 1))
        if size not in (10, 30, 100, 200) or index < 1:
            return 400, {}, json.dumps({"message": "Ошибки валидации"}).encode()
        since = "-".join(query.get("PublishDateFrom", "").split(".")[::-1]) * self.honours_dates
        items = [item for item in self.items[::-1] if item["publishDateShort"] >= since]
        if self.filters:
            author, word = query["SignatoryAuthorityId"], query.get("Name", "")
            items = [
                i
                for i in items
                if i["signatoryAuthorityId"] == author and word in i["name"].lower()
            ]
        page = {"items": items[(index - 1) * size : index * size], "itemsTotalCount": len(items)}
        counts = {
            "itemsPerPage": size,
            "currentPage": index,
            "pagesTotalCount": -(-len(items) // size),
        }
        return 200, {}, json.dumps(page | counts).encode()

    def _answer(self, target, headers):
        address = urlsplit(target)
        if address.path == "/api/Documents":
            return self._api(dict(parse_qsl(address.query)))
        content = self.pages.get(unquote(address.path + f"?{address.query}" * bool(address.query)))
        if content is None:
            return 404, {}, b"not found"
        content = content.encode() if isinstance(content, str) else content
        tag = {"ETag": f'"{hashlib.sha256(content).hexdigest()}"'} if self.etags else {}
        if tag and headers.get("If-None-Match") == tag["ETag"]:
            return 304, tag, b""
        return 200, tag, content

    def _handler(site):
        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                status, headers, body = site._answer(self.path, self.headers)
                faults = site.faults[self.path] or site.faults[urlsplit(self.path).path]
                fault = faults.pop(0) if faults else "drop" if site.drops() else None
                if isinstance(fault, tuple):
                    status, headers, body = fault
                site.log.append((self.command, self.path, status, time.monotonic(), self.headers))
                if fault in ("drop", "hang"):
                    time.sleep(2 * (fault == "hang"))
                    return
                # "cut" breaks off what it promised; "short" promises only what it sends.
                sent = body[: len(body) // 2] if fault in ("cut", "short") else body
                self.send_response(status)
                for name, value in (
                    {"Content-Length": len(body if fault == "cut" else sent)} | headers
                ).items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(sent if self.command == "GET" else b"")

            do_HEAD = do_GET

            def log_message(self, *_):
                pass

        return Handler
