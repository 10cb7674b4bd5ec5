"""The questions and views that open over the main screen."""
