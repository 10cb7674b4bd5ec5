"""The parts of the main screen, one to a file."""
