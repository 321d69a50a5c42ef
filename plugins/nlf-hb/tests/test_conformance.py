from assoctherm.testing import Case, conformance

LAMBDAS = [[0, -0.14, -0.15], [-0.14, 0, -0.05], [-0.15, -0.05, 0]]

test_conformance = conformance(
    Case("nlf-hb", ["ethanol", "hexane"], {"lambda": 0.012}),
    Case("nlf-hb", ["water", "ethanol", "acetic acid"], {"lambda": LAMBDAS}),
)
