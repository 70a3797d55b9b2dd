"""Polite, bounded HTTP, kept to a source's own hosts."""

import ipaddress
import re
import ssl
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from types import TracebackType
from typing import Self
from urllib.request import getproxies

import certifi
import httpx
import truststore
from protego import Protego
from tenacity import RetryCallState, Retrying, retry_if_exception_type

from ingest import __version__, limits
from ingest.sources.settings import Settings
from schema.errors import RefusedError, UsageError

USER_AGENT = f"tarifnik/{__version__} (collects published electricity tariffs)"
OTHER_HOST = "it is on a host that the source does not list in `hosts`"
_ATTEMPTS, _REDIRECTS, _ROBOTS_REDIRECTS = 5, 10, 5
# A server that asks for a longer wait is left until the next run.
_LONGEST_WAIT = 120


class FetchError(RefusedError):
    """A request failed, and trying again now would not help."""


class ForbiddenError(FetchError):
    """The site's robots.txt forbids it."""


class PassingError(FetchError):
    """A request failed in a way that may pass."""

    def __init__(self, message: str, wait: float = 0, attempts: int = _ATTEMPTS) -> None:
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
        raise UsageError("SOCKS proxies are not supported; give an HTTP proxy with --proxy")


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
            raise UsageError(f"{bundle}: no certificate can be read from it: {error}") from None
    return context


class Client:
    """A context manager for one source."""

    def __init__(
        self, home: str, hosts: Iterable[str], settings: Settings, permitted: bool = False
    ) -> None:
        """`permitted`: the operator's leave stands in for robots.txt."""
        try:
            own = httpx.URL(home)
            _refuse_socks(settings.proxy, own)
            self._sites = {
                _site(own),
                *(_site(httpx.URL(f"http://{h.split('://')[-1]}")) for h in hosts),
            }
            self._client = httpx.Client(
                headers={"User-Agent": USER_AGENT},
                timeout=httpx.Timeout(settings.timeout, connect=min(settings.timeout, 30)),
                verify=_certificates(settings.ca_bundle),
                proxy=settings.proxy,
                trust_env=not _is_loopback(own.host),
            )
        except (httpx.InvalidURL, ValueError, ImportError) as error:
            raise UsageError(
                f"{home}: the address, a host or the proxy is unusable: {error}"
            ) from None
        self._settings, self._pause = settings, settings.pause
        self._robots: dict[str, tuple[Protego, Protego]] = {}
        self._last = float("-inf")
        self._permitted, self.has_answered = permitted, False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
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
        """`check` may raise `PassingError` over a reply's content, to have it asked for again."""

        def attempt() -> Reply:
            reply = self._follow(url, method, headers or {}, limit)
            if reply.status not in (200, 304):
                raise FetchError(f"HTTP {reply.status}")
            if reply.status == 200:
                check(reply)
            self.has_answered = True
            return reply

        return self._retried(attempt)

    def _retried(self, attempt: Callable[[], Reply]) -> Reply:
        def fault(state: RetryCallState) -> PassingError:
            error = state.outcome and state.outcome.exception()
            assert isinstance(error, PassingError)
            return error

        try:
            return Retrying(
                retry=retry_if_exception_type(PassingError),
                stop=lambda state: state.attempt_number >= fault(state).attempts,
                wait=lambda s: max(
                    fault(s).wait, self._settings.pause * 2 ** (s.attempt_number - 1)
                ),
                reraise=True,
            )(attempt)
        except PassingError as error:
            raise FetchError(f"{error} (tried {error.attempts} times)") from None

    def _follow(self, url: str, method: str, headers: dict[str, str], limit: limits.Limit) -> Reply:
        for _ in range(_REDIRECTS):
            if not self.may_visit(url):
                raise FetchError(f"{url}: {OTHER_HOST}")
            self.require_leave(url)
            reply = self._send(url, method, headers, limit)
            if not (target := _redirect(reply)):
                return reply
            if url.startswith("https:") and target.scheme != "https":
                raise FetchError(f"it redirects from HTTPS to {target}")
            url = str(target)
        raise FetchError(f"more than {_REDIRECTS} redirects")

    def require_leave(self, url: str) -> None:
        """A server may take /File and /file for one path, so a rule holds in any letter case."""
        if not self._permitted:
            as_written, in_any_case = self._rules(url)
            if not (
                as_written.can_fetch(url, USER_AGENT)
                and in_any_case.can_fetch(url.lower(), USER_AGENT)
            ):
                raise ForbiddenError(f"robots.txt forbids {url}")

    def _rules(self, url: str) -> tuple[Protego, Protego]:
        address = str(httpx.URL(url).join("/robots.txt"))
        if address not in self._robots:
            try:
                reply = self._retried(lambda: self._robots_file(address))
            except FetchError as error:
                raise FetchError(f"{address}: {error}") from None
            text = reply.content.decode("utf-8-sig", "replace") if reply.status == 200 else ""
            self._robots[address] = Protego.parse(text), Protego.parse(text.lower())
            delay = self._robots[address][0].crawl_delay(USER_AGENT) or 0
            self._pause = max(self._pause, min(delay, _LONGEST_WAIT))
        return self._robots[address]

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
                if status in (408, 429, 500, 502, 503, 504):
                    raise _busy(response)
                content = self._body(response, limit) if status == 200 and method == "GET" else b""
                return Reply(url, status, response.headers, content, response.charset_encoding)
        except httpx.TimeoutException:
            raise PassingError("no answer in time", attempts=2) from None
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            if re.search("(?i)certificate|сертификат", str(error)):
                raise FetchError(
                    "its certificate is not trusted; if it is from the national root"
                    f" (Russian Trusted Root CA), give that root with --ca-bundle: {error}"
                ) from None
            raise PassingError(f"the connection failed or was cut: {error}") from None
        finally:
            self._last = time.monotonic()

    def _body(self, response: httpx.Response, limit: limits.Limit) -> bytes:
        declared = response.headers.get("content-length", "")
        limit.check(int(declared) if declared.isdecimal() else 0)
        body, deadline = bytearray(), time.monotonic() + 4 * self._settings.timeout
        for chunk in response.iter_bytes():
            body += chunk
            limit.check(len(body))
            if time.monotonic() > deadline:
                raise FetchError("the download trickles and does not end")
        return bytes(body)


def _busy(response: httpx.Response) -> FetchError:
    asked, message = response.headers.get("retry-after", "").strip(), f"HTTP {response.status_code}"
    try:
        wait = (
            int(asked)
            if asked.isdecimal()
            else (parsedate_to_datetime(asked) - datetime.now(UTC)).total_seconds()
        )
    except (ValueError, TypeError):
        wait = 0
    if wait > _LONGEST_WAIT:
        return FetchError(f"{message}: the server asks for a pause of {wait:.0f} s")
    return PassingError(message, wait)
