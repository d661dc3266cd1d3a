"""The errors PrivNet raises. Each message gives the place, the cause and the remedy."""


class PrivNetError(ValueError):
    """Input that PrivNet cannot work with. The message is fit to show to a user.

    >>> try:
    ...     pn.simulate_network(n_nodes=0)
    ... except pn.PrivNetError as error:
    ...     print(error)
    n_nodes is 0...
    """


class NetworkError(PrivNetError):
    """Data that is not an undirected, binary multi-layer network."""


class PreferenceError(PrivNetError):
    """A preference or budget that is missing, out of range or for an unknown node."""


class SettingError(PrivNetError):
    """An argument outside its allowed range."""


class FormatError(PrivNetError):
    """A file that cannot be read or written as asked."""


class LimitError(PrivNetError):
    """Input past a stated limit of size."""


class ReleaseError(PrivNetError):
    """A release that cannot be drawn, saved or opened."""


class StudyError(PrivNetError):
    """A study that cannot start or resume."""


class PrivNetWarning(UserWarning):
    """The result stands, but rests on something the caller should know.

    To stop a script at any of them:

    >>> import warnings
    >>> warnings.simplefilter("error", pn.PrivNetWarning)
    """
