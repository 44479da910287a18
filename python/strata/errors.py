"""What the package raises and warns of."""


class Error(Exception):
    """Bad input, a wrong option, or a limit. The message has the cause, and the remedy where there is one."""


class Notice(UserWarning):
    """Something that the commands would say on standard error, such as that a clip is converted."""


class DamageWarning(Notice):
    """A stream was damaged or cut short, and what is missing was concealed."""
