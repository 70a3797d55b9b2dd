"""Polite, bounded HTTP, kept to a source's own hosts."""

import ipaddress
import logging
import re
import ssl
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from urllib.request import getproxies

import certifi
import httpx
import truststore

from ingest import __version__, limits
from ingest.sources.robots import PRODUCT, Robots
from ingest.sources.settings import Settings
from schema.errors import RefusedError, UsageError
from schema.messages import Message, counted, verbatim

_log = logging.getLogger(f"tarifnik.{__name__}")
USER_AGENT = f"{PRODUCT}/{__version__} (collects published electricity tariffs)"
OTHER_HOST = Message("it is on a host that the source does not list in `hosts`")
_ATTEMPTS, _REDIRECTS, _ROBOTS_REDIRECTS = 5, 10, 5
# A server that asks for a longer wait is left until the next run.
_LONGEST_WAIT = 120
# RFC 9309 lets robots.txt be remembered for a day.
_ROBOTS_SECONDS = 24 * 3600
# A download may take this many timeouts in all, however steadily it comes.
_TIMEOUTS_IN_DOWNLOAD = 4


class FetchError(RefusedError):
    """A request failed, and trying again now would not help."""


class ForbiddenError(FetchError):
    """The site's robots.txt forbids it."""


class TransientError(FetchError):
    """A request failed in a way that may pass."""

    def __init__(self, message: Message, wait: float = 0, attempts: int = _ATTEMPTS) -> None:
        super().__init__(message)
        self.wait, self.attempts = wait, attempts


@dataclass(frozen=True)
class Reply:
    url: str
    status: int
    headers: httpx.Headers
    content: bytes
    charset: str | None


def _site(url: httpx.URL) -> tuple[str, int | None]:
    return url.host.removeprefix("www."), url.port


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _is_local(host: str) -> bool:
    try:
        return _is_loopback(host) or not ipaddress.ip_address(host).is_global
    except ValueError:
        return False


def _redirect(reply: Reply) -> httpx.URL | None:
    moved = reply.status in (301, 302, 303, 307, 308) and "location" in reply.headers
    return httpx.URL(reply.url).join(reply.headers["location"]) if moved else None


def _refuse_socks(proxy: str | None, url: httpx.URL) -> None:
    """httpx can speak SOCKS, but waits for its greeting for ever, and a nightly run must end."""
    from_system = () if _is_loopback(url.host) else map(getproxies().get, (url.scheme, "all"))
    if (proxy or next(filter(None, from_system), "")).lower().startswith("socks"):
        raise UsageError(
            Message("SOCKS proxies are not supported; give an HTTP proxy with --proxy")
        )


def _certificates(bundle: Path | None) -> ssl.SSLContext:
    """The system's store, where Windows users have the national root, and httpx's own roots."""
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_verify_locations(certifi.where())
    if bundle:
        try:
            data = bundle.read_bytes()
            # The national root is handed out in DER as well as in PEM.
            pem = b"-----BEGIN" in data
            context.load_verify_locations(cadata=data.decode("ascii", "ignore") if pem else data)
        except (OSError, ValueError) as error:
            raise UsageError(
                Message(
                    "{path}: no certificate can be read from it: {cause}",
                    path=str(bundle),
                    cause=str(error),
                )
            ) from None
    return context


class Client:
    """For one source. Close it after use."""

    def __init__(
        self, home: str, hosts: Iterable[str], settings: Settings, permitted: bool = False
    ) -> None:
        """`permitted`: the site's operator allows what robots.txt forbids."""
        try:
            own = httpx.URL(home)
            others = [httpx.URL(f"http://{host.split('://')[-1]}") for host in hosts]
        except (httpx.InvalidURL, ValueError) as error:
            message = Message(
                "{url}: the address or a host is unusable: {cause}", url=home, cause=str(error)
            )
            raise UsageError(message) from None
        _refuse_socks(settings.proxy, own)
        try:
            self._client = httpx.Client(
                headers={"User-Agent": USER_AGENT},
                timeout=httpx.Timeout(settings.timeout, connect=min(settings.timeout, 30)),
                verify=_certificates(settings.ca_bundle),
                proxy=settings.proxy,
                trust_env=not _is_loopback(own.host),
            )
        except (httpx.InvalidURL, ValueError, ImportError):  # Its words may quote the password.
            raise UsageError(
                Message("the proxy's address is unusable; write http://HOST:PORT")
            ) from None
        self._sites = set(map(_site, (own, *others)))
        self._settings, self._pause = settings, settings.pause
        self._robots: dict[str, tuple[Robots, float]] = {}
        self._last = float("-inf")
        self._permitted, self.has_answered = permitted, False
        if permitted:
            _log.info("%s: robots.txt is not read, since the source has operator_permits", home)

    def close(self) -> None:
        self._client.close()

    def may_visit(self, url: str) -> bool:
        try:
            address = httpx.URL(url)
        except httpx.InvalidURL:
            return False
        return address.scheme in ("http", "https") and _site(address) in self._sites

    def fetch(
        self,
        url: str,
        *,
        method: str = "GET",
        headers: dict[str, str] | None = None,
        check: Callable[[Reply], None] = lambda reply: None,
        limit: limits.Limit = limits.TEXT_BYTES,
    ) -> Reply:
        """`check` may raise `TransientError` over a reply's content, to have it asked for again."""

        def attempt() -> Reply:
            reply = self._follow(url, method, headers or {}, limit)
            if reply.status not in (200, 304):
                raise FetchError(_status(reply.status))
            if reply.status == 200:
                check(reply)
            self.has_answered = True
            return reply

        return self._retried(url, attempt)

    def _retried(self, url: str, attempt: Callable[[], Reply]) -> Reply:
        tries = 0
        while True:
            try:
                return attempt()
            except TransientError as error:
                if (tries := tries + 1) >= error.attempts:
                    message = counted(
                        "{cause} (tried {count} time)",
                        "{cause} (tried {count} times)",
                        count=tries,
                        cause=error,
                    )
                    raise FetchError(message) from None
                wait = max(error.wait, self._settings.pause * 2 ** (tries - 1))
                _log.info("%s: %s; trying again in %.1f s", url, error, wait)
                time.sleep(wait)

    def _follow(self, url: str, method: str, headers: dict[str, str], limit: limits.Limit) -> Reply:
        for _ in range(_REDIRECTS):
            if not self.may_visit(url):
                raise FetchError(Message("{url}: {cause}", url=url, cause=OTHER_HOST))
            self.obey_robots(url)
            reply = self._send(url, method, headers, limit)
            if not (target := _redirect(reply)):
                return reply
            if url.startswith("https:") and target.scheme != "https":
                raise FetchError(Message("it redirects from HTTPS to {url}", url=str(target)))
            url = str(target)
        raise FetchError(
            counted("more than {count} redirect", "more than {count} redirects", count=_REDIRECTS)
        )

    def obey_robots(self, url: str) -> None:
        if not self._permitted and not self._rules(url).allows(url):
            _log.info("robots.txt forbids %s", url)
            raise ForbiddenError(Message("robots.txt forbids {url}", url=url))
        _log.debug("%s may be fetched", url)

    def _rules(self, url: str) -> Robots:
        """RFC 9309: a 4xx allows everything, and a 5xx or no answer allows nothing."""
        address = str(httpx.URL(url).join("/robots.txt"))
        if address not in self._robots or time.monotonic() > self._robots[address][1]:
            try:
                reply = self._retried(address, lambda: self._robots_file(address))
                if reply.status >= 500:
                    raise FetchError(_status(reply.status))
            except FetchError as error:
                _log.info("%s cannot be read, which forbids the whole site: %s", address, error)
                raise FetchError(Message("{url}: {cause}", url=address, cause=error)) from None
            if reply.status >= 300:
                _log.info("%s is absent (HTTP %d), so nothing is forbidden", address, reply.status)
            robots = Robots(reply.content.decode("utf-8-sig", "replace"))
            self._robots[address] = robots, time.monotonic() + _ROBOTS_SECONDS
            self._pause = max(self._pause, min(robots.delay, _LONGEST_WAIT))
        return self._robots[address][0]

    def _robots_file(self, address: str) -> Reply:
        """RFC 9309: five redirects are followed, to any host. After more there is no such file."""
        outside = not _is_local(httpx.URL(address).host)
        reply = self._send(address, "GET", {}, limits.TEXT_BYTES)
        for _ in range(_ROBOTS_REDIRECTS):
            target = _redirect(reply)
            if (
                not target
                or target.scheme not in ("http", "https")
                or (outside and _is_local(target.host))
            ):
                break
            reply = self._send(str(target), "GET", {}, limits.TEXT_BYTES)
        return reply

    def _send(self, url: str, method: str, headers: dict[str, str], limit: limits.Limit) -> Reply:
        time.sleep(max(0.0, self._last + self._pause - time.monotonic()))
        try:
            with self._client.stream(method, url, headers=headers) as response:
                status = response.status_code
                _log.info("%s %s: HTTP %d", method, url, status)
                if status in (408, 429, 500, 502, 503, 504):
                    raise _busy(response)
                has_body = response.is_success and method == "GET"
                content = self._body(response, limit) if has_body else b""
                return Reply(url, status, response.headers, content, response.charset_encoding)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            _log.info("%s %s: %r", method, url, error)
            raise _no_reply(error) from None
        finally:
            self._last = time.monotonic()

    def _body(self, response: httpx.Response, limit: limits.Limit) -> bytes:
        declared = response.headers.get("content-length", "")
        limit.check(int(declared) if declared.isdecimal() else 0)
        deadline = time.monotonic() + _TIMEOUTS_IN_DOWNLOAD * self._settings.timeout
        body = bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            limit.check(len(body))
            if time.monotonic() > deadline:
                raise FetchError(Message("the download trickles and does not end"))
        return bytes(body)


def _status(status: int) -> Message:
    return verbatim(f"HTTP {status}")


def _no_reply(error: Exception) -> FetchError:
    if isinstance(error, httpx.TimeoutException):
        return TransientError(Message("no answer in time"), attempts=2)
    if re.search("(?i)certificate|сертификат", cause := str(error)):
        message = Message(
            "its certificate is not trusted; if it is from the national root"
            " (Russian Trusted Root CA), give that root with --ca-bundle: {cause}",
            cause=cause,
        )
        return FetchError(message)
    return TransientError(Message("the connection failed or was cut: {cause}", cause=cause))


def _busy(response: httpx.Response) -> FetchError:
    asked, status = response.headers.get("retry-after", "").strip(), _status(response.status_code)
    try:
        wait = (
            int(asked)
            if asked.isdecimal()
            else (parsedate_to_datetime(asked) - datetime.now(UTC)).total_seconds()
        )
    except (ValueError, TypeError):
        wait = 0
    if wait > _LONGEST_WAIT:
        return FetchError(
            Message(
                "{status}: the server asks for a pause of {wait} s", status=status, wait=round(wait)
            )
        )
    return TransientError(status, wait)
