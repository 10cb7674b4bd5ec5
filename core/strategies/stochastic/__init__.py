"""What the paper's three stochastic searches share. docs/method.md explains the estimates."""
