"""The `exact` move: a depth-first review that jumps by LP bounds."""
