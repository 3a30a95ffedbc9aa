class InputError(ValueError):
    """A mistake in what the caller gave. An environment that refuses an action is left as it was."""


class ServerError(RuntimeError):
    """The Node.js process could not be started, or is no longer there."""
