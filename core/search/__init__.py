"""What all workers share: the record, the relaxations and each order's sweep."""
