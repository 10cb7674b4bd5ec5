"""The version of this lextui. The package's metadata takes it from here."""

RELEASE = "0.2.0"
