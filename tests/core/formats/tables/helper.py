import itertools
import shlex


def keywords(options):
    """Those of `read`, from a command line's options."""
    words, found = shlex.split(options), {"limits": [], "require": []}
    for option, word in zip(words[::2], words[1::2], strict=True):
        key = "limits" if option == "--limit" else option[2:]
        found[key] = [*found[key], word] if key in ("limits", "require") else word
    return found


def points(problem):
    return itertools.product(*map(problem.choices, range(problem.n)))


def optimum(problem):
    checks = map(problem.check, points(problem))
    objectives = [check.objective for check in checks if check.feasible]
    return (max if problem.maximise else min)(objectives, default=None)


def lines(text):
    return text.replace("/", "\n") + "\n"
