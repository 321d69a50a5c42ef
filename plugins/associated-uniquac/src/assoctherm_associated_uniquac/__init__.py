"""Chain association, A-UNIQUAC and AS-UNIQUAC for assoctherm."""

SDK_VERSION = 1
