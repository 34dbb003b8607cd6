PLANT = "plant.xml"


def test_points_are_in_millimetres(run_import):
    plant = run_import(PLANT)
    assert plant.place("Tür") == (3, 4, "map")
    assert plant.place("press") == (3, -1.5, "hall")


def test_a_path_has_its_declared_length_in_each_direction_that_has_a_speed_unless_it_is_locked(run_import):
    plant = run_import(PLANT)
    assert plant.ways == {("101", "Tür"): 7.25, ("Tür", "press"): 5.5, ("press", "Tür"): 5.5, ("press", "101"): 4}
    assert "locked paths: shut" in plant.said
    assert "zero both ways: still" in plant.said


def test_models_before_version_6_are_read_too(run_import):
    old = run_import(PLANT, {'positionX="3000" positionY="4000"': 'xPosition="3000" yPosition="4000"'})
    assert old.place("Tür") == (3, 4, "map")


def test_locations_label_their_points_and_the_rest_is_named(run_import):
    plant = run_import(PLANT)
    assert "  press: {x: 3, y: -1.5, map: hall}  # Press 1\n" in plant.text
    for case in ("link to no point: Horn", "way there: narrows", "`robots`: tug"):
        assert case in plant.said


def test_entities_are_refused_before_any_is_read(run_import, tmp_path):
    (tmp_path / "private").write_text("private words")
    doctype = f'<!DOCTYPE model [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "{tmp_path}/private">]>'
    plant = run_import(PLANT, {"<model ": f"{doctype}<model ", "<vehicle ": "&b;&c;<vehicle "})
    assert (plant.status, plant.complaint) == (2, "map:2: a plant model has no <!DOCTYPE>; remove it\n")


def test_the_code_page_that_the_file_declares_is_used(run_import):
    def save(text):
        return text.replace("Tür", "门口").encode("gbk")

    assert run_import(PLANT, {"UTF-8": "GBK"}, save=save).place("门口") == (3, 4, "map")
