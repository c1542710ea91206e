import pytest


def select(api, material, **query):
    response = api.get("/v1/select", params={"material": material, **query})
    assert response.status_code == 200, response.text
    return response.json()


def warnings(answer):
    return {warning["code"]: warning["message"] for warning in answer["warnings"]}


def test_concrete_pipe_is_0_012_for_storm_and_0_013_for_sanitary(api):
    storm = select(api, "concrete pipe", application="storm")
    assert (storm["value"], storm["material"], storm["warnings"]) == (0.012, "concrete-pipe", [])
    assert storm["reasons"] and storm["citation"] and storm["revision"] == 1
    sanitary = select(api, "rcp", application="Sanitary")
    assert (sanitary["value"], sanitary["chosen"]["source"]) == (0.013, "asce-60")


def test_smooth_hdpe_shows_both_trades_and_is_contested(api):
    answer = select(api, "smooth HDPE")
    trades = {
        other["record"]["source"]: other["value"]
        for other in answer["alternatives"]
        if other["interest"] == "trade" and other["record"]["basis"] == "design"
    }
    assert (trades["cppa-2000"], trades["acpa-dd18"]) == (0.012, 0.024)
    assert warnings(answer)["contested"].count("(trade: ") >= 2


def test_a_lab_value_warns_that_it_is_not_for_design(api):
    assert "not a design value" in warnings(select(api, "RCP", basis="lab"))["lab_value"]


def test_grace_s_law_for_3x1_at_48_inches_shows_the_misprint(api):
    answer = select(api, "CMP 3x1", source="grace-1965", diameter="48 in")
    assert answer["value"] == pytest.approx(0.02758, abs=5e-6)
    assert any("0.0360" in erratum["printed"] for erratum in answer["chosen"]["errata"])


@pytest.mark.parametrize(("age", "c"), [(30, 97), (45, 91), (60, 85)])
@pytest.mark.parametrize("diameter", ["12 in", "30 cm"])
def test_lamont_s_coated_cast_iron_under_moderate_attack(api, diameter, age, c):
    query = {"kind": "hazen_williams_c", "diameter": diameter, "attack": "moderate"}
    assert select(api, "coated cast iron", age=age, **query)["value"] == c


def test_an_age_without_an_attack_shows_lamont_s_four_values(api, refused):
    query = {"material": "cast iron", "kind": "hazen_williams_c", "diameter": "12in", "age": 60}
    body = refused(api.get("/v1/select", params=query))
    assert [offer["value"] for offer in body["attacks"]] == [102, 85, 66, 48]


def test_old_unlined_iron_is_refused_and_pointed_to_the_trends(api, refused):
    query = {"material": "steel-pipe", "kind": "hazen_williams_c", "age": 60}
    assert "kind roughness_height" in refused(api.get("/v1/select", params=query))["detail"]


def test_helical_pipe_s_own_figure_lists_the_seven_conditions(api, catalogue):
    assert select(api, "cmp-68x13-helical")["value"] == 0.024
    message = warnings(select(api, "cmp-68x13-helical", basis="promoted"))["helical_conditions"]
    conditions = [note for note in catalogue.notes.values() if note.topic == "helical_condition"]
    assert len(conditions) == 7
    assert all(note.text in message for note in conditions)


def test_unknown_names_are_refused_never_guessed(api, refused):
    assert refused(api.get("/v1/select?material=banana"))["code"] == "unknown_material"
    body = refused(api.get("/v1/select?material=concrte pipe"))
    assert body["suggestions"][0] == "concrete-pipe"


def test_an_ambiguous_name_lists_its_meanings_with_their_values(api, refused):
    body = refused(api.get("/v1/select?material=hdpe"))
    values = {meaning["material"]: meaning["value"] for meaning in body["meanings"]}
    assert (values["hdpe-smooth-interior"], values["hdpe-corrugated-interior"]) == (0.012, 0.022)


def test_a_bare_diameter_needs_units(api, refused):
    body = refused(api.get("/v1/select?material=CMP&diameter=24"))
    assert body["errors"][0]["field"] == "diameter"
    assert select(api, "CMP", diameter=1, units="us")["value"] == 0.0263


def test_a_record_brings_its_own_kind(api):
    answer = api.get("/v1/select?record=lamont-coated-cast-iron-pipe-60y-severe-12in").json()
    assert (answer["kind"], answer["value"]) == ("hazen_williams_c", 48)


def test_an_old_main_beyond_lamont_s_sizes_says_so_at_every_age(api):
    query = {"kind": "hazen_williams_c", "diameter": "54 in", "attack": "slight"}
    for age in (1, 15, 60):
        assert "outside_range" in warnings(select(api, "coated cast iron", age=age, **query))


def test_24_feet_for_24_inches_draws_a_warning(api):
    assert "implausible_size" in warnings(select(api, "CMP", diameter=24, units="us"))


def test_a_roughness_height_and_its_spread_follow_the_units(api):
    answer = select(api, "cast iron", kind="roughness_height", units="us", source="binder-1973")
    assert answer["units"]["length"] == "ft"
    assert answer["value"] == answer["chosen"]["value"]
    assert 0.0004 <= answer["value"] <= 0.00085
    in_si = select(api, "cast iron", kind="roughness_height", source="binder-1973")["spread"]
    assert answer["spread"] == pytest.approx({end: in_si[end] / 0.3048 for end in in_si})


def test_format_value_is_a_plain_number_for_a_spreadsheet(api):
    assert api.get("/v1/select?material=RCP&format=value").text == "0.012"
    query = "material=PVC&kind=roughness_height&units=us&format=value"
    assert api.get(f"/v1/select?{query}").text == "0.000005"
