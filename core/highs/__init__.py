"""HiGHS as a worker of a run, in a process of its own. Its word is checked there."""
