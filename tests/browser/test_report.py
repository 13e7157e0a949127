"""The report in a real browser. CLAYPLANE_PROGRAM names the program that writes it."""

# This runs with the standard library alone, where pytest cannot explain a bare assert.
# ruff: noqa: PT009

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from chromium import Browser, find_chromium

HERE = Path(__file__).parent
DEMO = (HERE.parents[1] / "examples" / "ariake_cement.toml").read_text()
CAM_CLAY = """
[material]
model = "cam_clay"
lambda = 0.2
kappa = 0.04
M = 1.0
nu = 0.3
[initial]
p = 100
void_ratio = 1.0
[[stage]]
test = "triaxial"
until = { eps_11 = 0.1 }
rows = 40
"""

# For each panel on show: the centre of its marker, and the size of each line that can move.
PANELS = """[...document.querySelectorAll(".stage:not([hidden]) .panel")].map((panel) => ({
    marker: [...panel.querySelectorAll(".marker")].map((path) => path.getBBox()).map(
        (box) => [box.x + box.width / 2, box.y + box.height / 2]),
    lines: [...panel.querySelectorAll(".line[data-frames]")].map((path) => path.getTotalLength()),
}))"""
# Where the first curve on show starts and ends.
CURVE_ENDS = """(() => {
    const path = document.querySelector(".stage:not([hidden]) .panel .line");
    return [0, path.getTotalLength()].map((at) => path.getPointAtLength(at)).map((p) => [p.x, p.y]);
})()"""


@unittest.skipUnless(find_chromium(), "Chromium is not installed")
class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser(find_chromium())
        cls.addClassCleanup(cls.browser.close)

    def show(self, case, name="case.toml"):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / name).write_text(case)
        program = os.environ["CLAYPLANE_PROGRAM"]
        run = subprocess.run(
            [program, "run", folder / name, "-o", folder / "out"],
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertEqual(run.returncode, 0, run.stderr)
        self.page = folder / "out" / "report.html"
        self.browser.open(self.page)

    def tearDown(self):
        """Whatever a test did, the page raised no error and asked for nothing but itself."""
        self.browser.evaluate("0")
        self.assertEqual(self.browser.reported("Runtime.exceptionThrown"), [])
        self.assertEqual(self.browser.reported("Log.entryAdded"), [])
        requests = self.browser.reported("Network.requestWillBeSent")
        addresses = {request["request"]["url"] for request in requests} - {"data:,"}
        self.assertEqual(addresses, {self.page.resolve().as_uri()})

    def slide(self, *shares):
        self.browser.drag("#slider", *shares)
        return self.browser.evaluate(PANELS)

    def text(self, selector):
        return self.browser.evaluate(f"document.querySelector({json.dumps(selector)}).textContent")

    def assert_text_is_clear(self):
        self.assertEqual(self.browser.evaluate((HERE / "text_faults.js").read_text()), [])

    def test_dragging_the_slider_moves_the_marker_along_the_curve_and_all_six_roses(self):
        self.show(DEMO)
        start = self.slide(0.3, 0)
        self.assertIn("start", self.text("#readout"))
        middle = self.slide(0, 0.25, 0.5)
        end = self.slide(0.5, 1)
        self.assertIn("ε₁₁ = 15 %", self.text("#readout"))

        for panels, point in zip((start, end), self.browser.evaluate(CURVE_ENDS), strict=True):
            for drawn, expected in zip(panels[0]["marker"][0], point, strict=True):
                self.assertAlmostEqual(drawn, expected, delta=0.2)
        across = [panels[0]["marker"][0][0] for panels in (start, middle, end)]
        self.assertAlmostEqual((across[1] - across[0]) / (across[2] - across[0]), 0.5, delta=0.05)

        roses = [[p["lines"] for p in shown if not p["marker"]] for shown in (start, middle, end)]
        self.assertEqual(len(roses[0]), 6)
        for lengths in zip(*roses, strict=True):
            self.assertNotEqual(lengths[0], lengths[2])
        self.assertNotEqual(roses[1], roses[2])

    def test_the_chooser_shows_one_specimen_at_a_time_and_play_runs_to_the_end(self):
        self.show(DEMO)
        self.browser.drag('.chooser button[value="4"]', 0.5)
        shown = '[...document.querySelectorAll("[data-specimen]")].filter((e) => e.offsetHeight)'
        self.assertEqual(
            set(self.browser.evaluate(shown + ".map((e) => e.dataset.specimen)")), {"4"}
        )
        self.assertEqual(self.text('[aria-pressed="true"]'), "cement = 18 %")

        self.slide(0.9)
        self.assertNotIn("end", self.text("#readout"))
        self.browser.drag("#play", 0.5)
        self.browser.evaluate(
            """new Promise((done) => setInterval(
                () => document.getElementById("play").textContent === "Play" && done(), 20))"""
        )
        self.assertIn("end", self.text("#readout"))
        self.assert_text_is_clear()

    def test_the_yield_surface_of_a_continuum_model_grows_with_the_slider(self):
        self.show(CAM_CLAY)
        start, end = self.slide(0), self.slide(1)
        self.assertGreater(end[1]["lines"][0], 1.5 * start[1]["lines"][0])
        self.assertNotEqual(start[1]["marker"], end[1]["marker"])
        self.assert_text_is_clear()

    def test_text_from_the_case_stays_text(self):
        words = '</script><b id="x">"a" & \'b\' | _{c}</b>'
        quoted = json.dumps(words)
        self.show(
            f"""# </pre><b id="x">
            {CAM_CLAY}
            [vary]
            specimens = [{{name = {quoted}, "initial.p" = 50}}, {{name = "b", "initial.p" = 80}}]
            [output]
            moments = ["start", {{eps_11 = 0.1, name = {quoted}}}]
            """,
            name='<b id="x">.toml',
        )
        self.assertEqual(self.browser.evaluate('document.querySelectorAll("b, #x").length'), 0)
        self.assertIn('<b id="x">', self.text("h1"))
        self.assertEqual(self.text(".chooser button"), words)
        self.assertEqual(self.text(".legend span"), words)
        self.slide(1)
        self.assertIn('</script><b id="x">', self.text("#readout"))

    def test_twenty_long_labels_and_the_figures_of_many_specimens_are_legible(self):
        for count in (10, 60):
            self.show(
                f"""{CAM_CLAY}
                [vary]
                "initial.p" = {{ from = 1234.5, to = 5678.9, count = {count} }}
                "material.kappa" = [0.012345, 0.023456]
                """
            )
            self.assert_text_is_clear()

    def test_on_a_narrow_screen_panels_wrap_and_their_text_stays_legible(self):
        metrics = {"width": 400, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.call("Emulation.setDeviceMetricsOverride", **metrics)
        self.addCleanup(self.browser.call, "Emulation.clearDeviceMetricsOverride")
        self.show(DEMO)
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 400)
        scales = self.browser.evaluate(
            """[...document.querySelectorAll(".panels > svg")].map(
                (svg) => svg.getBoundingClientRect().width / svg.viewBox.baseVal.width)"""
        )
        self.assertGreater(min(scale for scale in scales if scale > 0), 0.8)
        self.assert_text_is_clear()

    def test_the_check_of_legibility_notices_text_that_is_too_large(self):
        self.show(CAM_CLAY)
        self.browser.evaluate(
            'document.querySelectorAll("text").forEach((t) => t.setAttribute("font-size", 40))'
        )
        faults = " ".join(self.browser.evaluate((HERE / "text_faults.js").read_text()))
        self.assertIn("is cut off", faults)
        self.assertIn("runs into", faults)


if __name__ == "__main__":
    unittest.main()
