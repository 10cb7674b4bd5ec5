"""The LP of a problem with many sparse rows, at a cost that follows its nonzeros."""
