"""The user's problem: validated, scaled to whole numbers, checked exactly and stored."""
