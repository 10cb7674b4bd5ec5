"""Files that speak of a problem's variables: solutions and orders."""
