"""The Python side of each kernel: its arrays, and the way from intervals to them and back."""
