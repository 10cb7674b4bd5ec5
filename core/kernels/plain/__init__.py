"""The paper's deterministic move."""
