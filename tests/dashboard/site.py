"""The ring site, with one of each kind of name written as markup."""

from playwright.sync_api import expect

from tests.ring import ring

OPERATOR, READER = "operator-secret", "reader-secret"
BROWSER_ZONE = "Asia/Kolkata"


def markup(name):
    return f"<img src=x onerror=alert('{name}')>"


REGION, FLOOR, ROBOT, OBJECT, BEHAVIOR, TEMPLATE = map(markup, ("region", "floor", "robot", "object", "do", "form"))
TASK = f"</script><!--{markup('task')}"
MARKED_FORMULA = f'F "{BEHAVIOR}"("{REGION}")'


def marked_ring(**keys):
    """ROBOT alone can do BEHAVIOR. REGION is on a floor of its own, and has no coordinates."""
    document = ring(templates={"look": "F scan($where)", TEMPLATE: MARKED_FORMULA}, **keys)
    document["regions"][REGION] = {"map": FLOOR}
    document["lanes"].append({"from": "room", "to": REGION, "length": 5})
    document["robot_types"]["__proto__"] = {"actions": ["wave"]}
    document["behaviors"][BEHAVIOR] = {"needs": {"wave": 1}, "seconds": 10}
    document["robots"][ROBOT] = {"type": "__proto__", "at": REGION}
    document["objects"][OBJECT] = {"type": "box", "at": REGION}
    return document


def delivery_ring(**keys):
    """One carrier can `deliver`, or `hand_over` with a person at each end. Robots may park in f."""
    document = ring(**keys)
    deliver = {"needs": {"carry": 1}, "object": ["box"], "seconds": 4, "unload": 6}
    document["behaviors"] |= {"deliver": deliver, "hand_over": deliver | {"confirm": True}}
    document["regions"]["f"]["parking"] = True
    return document


def row(page, name):
    """In the list of tasks or of robots, whichever is shown."""
    return page.locator(".rows li").filter(has=page.get_by_text(name, exact=True))


def assert_markup_is_text(page):
    """With TASK live, and planned."""
    page.get_by_label("Floor", exact=True).select_option(FLOOR)
    expect(row(page, TASK)).to_contain_text(MARKED_FORMULA)
    expect(page.locator(".map")).to_contain_text(f"{ROBOT} (__proto__)")
    expect(page.locator(".map")).to_contain_text(f"{OBJECT} (box)")
    expect(page.locator(".map .region")).to_contain_text(REGION)
    expect(page.locator(".poset")).to_contain_text(TASK)
    expect(page.locator(".gantt .bar", has_text=BEHAVIOR).first).to_contain_text(f"team: {ROBOT}")
    page.get_by_role("tab", name="Robots").click()
    expect(page.locator(".rows")).to_contain_text(ROBOT)
    page.get_by_role("tab", name="Tasks").click()
    assert page.locator("img").count() == 1  # the logo
