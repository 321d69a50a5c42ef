"""The CALM and ECALM association models for assoctherm."""

SDK_VERSION = 1
