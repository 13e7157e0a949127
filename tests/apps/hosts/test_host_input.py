"""What `clayplane models` gives the hosts."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import xml.etree.ElementTree as ET

from support import CAM_CLAY, ProgramTest

MATERIAL = '[material]\nmodel = "multiplane"\npreset = "ariake"\ncement = 9\n'


class HostInput(ProgramTest):
    def models(self, *arguments, status=0):
        return self.call("models", *arguments, status=status)

    def test_a_material_file_gives_the_block_of_its_preset_and_settings(self):
        self.write(MATERIAL, "material.toml")
        for flag in ("--umat", "--udsm", "--mgis"):
            by_file = self.models(flag, "--material", "material.toml", "--set", "ocr=2")
            by_hand = self.models(
                "multiplane", flag, "--preset", "ariake", "--set", "cement=9", "ocr=2"
            )
            self.assertEqual(by_file.stdout, by_hand.stdout)

    def test_the_mgis_block_is_xml_with_a_parameter_for_each_property(self):
        text = self.models(
            "multiplane", "--mgis", "--preset", "ariake", "--set", "bedding=0,1,0"
        ).stdout
        root = ET.fromstring(f"<project>{text}</project>")
        values = {p.findtext("name"): float(p.findtext("value")) for p in root.iter("parameter")}
        given = {p.get("name"): values[p.get("parameter")] for p in root.iter("material_property")}
        self.assertEqual((given["bedding_y"], given["lambda"], given["pc"]), (1, 0.446, -999))

    def test_cement_beyond_the_presets_data_is_warned_of(self):
        said = self.models(
            "multiplane", "--udsm", "--preset", "ariake", "--set", "cement=50"
        ).stderr
        self.assertIn("beyond the data", said)

    def test_the_driver_gets_a_case_or_a_test_of_its_own(self):
        self.write(CAM_CLAY)
        self.models("--incremental-driver", "--case", "case.toml", "-o", "driver")
        self.assertIn("ed1 = -0.1\n", (self.folder / "driver/test.inp").read_text())
        for model in ("multiplane", "double_surface", "bounding_surface", "coupled_anisotropy"):
            self.models(model, "--incremental-driver", "--set", "p=60", "drainage=drained")
            self.assertIn("\n-60\n", (self.folder / "initialconditions.inp").read_text())
            self.assertIn("\nsd3 = 0.0\n", (self.folder / "test.inp").read_text())

    def test_a_users_own_input_for_the_driver_is_kept(self):
        self.write("mine\n", "test.inp")
        said = self.models("multiplane", "--incremental-driver", status=2).stderr
        self.assertIn("test.inp was not written by clayplane", said)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["test.inp"])
        self.assertEqual((self.folder / "test.inp").read_text(), "mine\n")

    def test_what_does_not_go_together_is_refused(self):
        self.write(MATERIAL, "material.toml")
        for arguments, cause in (
            (["--udsm"], "name a model"),
            (["cam_clay", "--udsm", "--mgis"], "excludes"),
            (["cam_clay", "--set", "M=1"], "need --umat"),
            (["cam_clay", "--umat", "--material", "material.toml"], "model is multiplane"),
            (["multiplane", "--udsm", "--set", "tangent=none"], "none"),
            (["multiplane", "--mgis", "--set", "orientations=4096"], "at most 1024"),
        ):
            self.assertIn(cause, self.models(*arguments, status=2).stderr)
