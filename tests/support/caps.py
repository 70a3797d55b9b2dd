"""A cap on a child process's resources, with a minute of processor time."""

import signal


def capped(resource_name, most):
    def cap():
        import resource

        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(getattr(resource, resource_name), (most, most))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    return cap
