"""UNIFAC corrected for branched paraffins, for assoctherm."""

SDK_VERSION = 1
