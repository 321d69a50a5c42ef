"""Wertheim site association for assoctherm."""

SDK_VERSION = 1
