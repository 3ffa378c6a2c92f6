from sondage.inference.catalogue import catalogue


def test_rules_facts_and_thresholds_are_listed_in_words(rules):
    condition = "{site.wet: true, any: [{site.area: {above: large}}, {site.map: {given: false}}]}"
    page = catalogue(rules(f"a: if: {condition}, assume: {{site.depth: 2}}, exclude: grid, because: <b> | c"))
    for line in (
        "- If site.wet is yes and (site.area is above 25 ha (large) or site.map is not given)",
        "- Then assume that site.depth is 2 m",
        "- Then exclude grid for design.type",
        r"- Because: \<b> \| c",
        "| `site.area` | How large? | quantity in m2, above 0 |",
        "| `large` | 25 ha | Beyond a field. | Smith (1990) |",
    ):
        assert line in page.splitlines()
