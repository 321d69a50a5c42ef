"""The extended regular solution models RSM-L and RSM-alpha for assoctherm."""

SDK_VERSION = 1
