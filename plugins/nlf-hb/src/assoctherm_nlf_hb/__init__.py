"""The NLF-HB lattice-fluid equation of state for assoctherm."""

SDK_VERSION = 1
