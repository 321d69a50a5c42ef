"""Components by name or CAS number, with their property data."""

from assoctherm.components.lookup import component, components_from

__all__ = ["component", "components_from"]
