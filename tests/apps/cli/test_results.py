"""What the commands write for good input."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import math
import statistics

from support import CAM_CLAY, MANY, ROOT, ProgramTest, results

COLUMNS = (
    "specimen,stage,cycle,eps_11,eps_22,eps_33,gamma_12,gamma_13,gamma_23,sigma_11,sigma_22,"
    "sigma_33,tau_12,tau_13,tau_23,p,q,deviator,eps_v,eps_d,e,u,pc"
)
STAGES = CAM_CLAY[CAM_CLAY.index("[initial]") :]
BARE = ["--set", "output.report=false", "output.details=0"]


class Files(ProgramTest):
    def test_a_run_writes_its_files_and_ends_by_naming_the_report(self):
        printed = self.run_case(CAM_CLAY).stdout
        self.assertTrue(printed.endswith("case-results/report.html\n"))
        curves = self.table("curves")
        self.assertEqual(",".join(curves[0]), COLUMNS)
        self.assertEqual((len(curves), curves[0]["stage"], curves[0]["p"]), (11, "0", "200"))
        # The closed form for undrained Cam-clay.
        self.assertAlmostEqual(float(curves[-1]["p"]), 115.003403, delta=0.01)
        self.assertAlmostEqual(float(curves[-1]["q"]), 114.836347, delta=0.01)
        (summary,) = self.table("summary")
        self.assertEqual(summary["status"], "ok")
        self.assertEqual({name: summary[name] for name in curves[-1]}, curves[-1])
        record = self.record()
        self.assertEqual(sorted(record["files"]), sorted(results(self.out)))
        self.assertEqual(record["format_version"], 1)
        self.assertEqual(record["case"]["solver"]["tolerance"], 1e-5)

    def test_planes_roses_and_histories_are_for_the_first_specimens(self):
        self.call(
            "run", ROOT / "examples/ariake_cement.toml", "-o", self.out,
            "--set", "output.details=2", "output.report=false", "stage.rows=10",
        )  # fmt: skip
        for name in ("planes", "roses", "histories"):
            self.assertEqual(set(self.column(name, "specimen")), {0, 1})
        start = [r for r in self.table("planes") if (r["specimen"], r["moment"]) == ("1", "start")]
        self.assertAlmostEqual(sum(float(row["weight"]) for row in start), 1, places=9)
        for row in start:
            cosine = math.cos(math.radians(float(row["theta"])))
            self.assertAlmostEqual(cosine, abs(float(row["normal_1"])), places=9)
            self.assertAlmostEqual(float(row["normal_stress"]), 200, places=6)

    def test_a_failure_gives_status_1_and_all_results_up_to_it(self):
        case = CAM_CLAY.replace("undrained", "drained").replace("eps_11 = 0.1", "q = 1")
        done = self.run_case(case + '[vary]\n"stage.until.q" = [310, 100]', status=1)
        self.assertIn("specimen 0", done.stderr)
        self.assertEqual([r["status"] for r in self.table("summary")], ["beyond_failure", "ok"])
        reached, asked = self.column("summary", "q")
        self.assertTrue(279 < reached < 300.01)
        self.assertAlmostEqual(asked, 100)
        self.assertEqual(self.record()["failures"], {"beyond_failure": 1})

    def test_the_summary_of_shearing_is_in_the_file_and_on_the_terminal(self) -> None:
        printed = self.run_case(CAM_CLAY + '[vary]\n"initial.p" = [200, 100]', *BARE).stdout
        names = list(self.table("summary")[0])
        self.assertEqual(names[names.index("pc") + 1 :][:2], ["stage_peak_q", "su"])
        self.assertAlmostEqual(self.column("summary", "su")[0], 114.836347 / 2, delta=0.01)
        self.assertRegex(printed, r"initial.p +200 +100\n(.*\n)*su \(kPa\) +57.42 +28.71\n")
        many = '[vary]\n"initial.p" = { from = 100, to = 200, count = 99 }'
        printed = self.run_case(CAM_CLAY + many, *BARE).stdout
        self.assertRegex(printed, r"su \(kPa\) +28.71 +43.06 +57.42 +99\n")

    def test_a_warning_is_given_once_with_its_first_specimen_and_their_count(self) -> None:
        case = CAM_CLAY + '[vary]\n"initial.p" = { from = 400, to = 10, count = 40 }\n'
        case += "[output]\nreport = false\ndetails = 40\nmoments = [{ q = 60 }]"
        for curves in ("csv", "none"):
            told = self.run_case(case, "--set", f"output.curves={curves}").stderr
            self.assertRegex(told, "^warning: specimen 30 and 9 others: .*q=60.*\n$")

    def test_a_run_says_which_column_of_a_file_it_took_for_what(self) -> None:
        self.write("Axial strain (%),Deviator stress (MPa)\n0,0\n1,0.08\n2,0.1\n", "test.csv")
        history = CAM_CLAY.replace(
            "until = { eps_11 = 0.1 }", 'file = "test.csv"\ncontrol = ["eps_11"]'
        )
        for case in (history, CAM_CLAY + '[[measured]]\nfile = "test.csv"'):
            printed = self.run_case(case, *BARE).stdout
            self.assertRegex(printed, "(?s)test.csv.*Axial strain.*Deviator stress")

    def test_cycles_have_a_table(self):
        cyclic = "cycle = { deviator = [40, -40] }\ncycles = 3"
        self.run_case(CAM_CLAY.replace("until = { eps_11 = 0.1 }", cyclic))
        self.assertEqual(self.column("cycles", "cycle"), [1, 2, 3])

    def test_a_second_run_removes_our_stale_files_and_no_others(self):
        self.run_case(CAM_CLAY)
        for name in ("mine.csv", "figures/mine.svg"):
            (self.out / name).write_text("mine")
        self.run_case(CAM_CLAY, *BARE, "output.curves=none")
        self.assertEqual(list(results(self.out)), ["figures/mine.svg", "mine.csv", "summary.csv"])

    def test_the_bytes_do_not_depend_on_threads_or_backend(self):
        self.run_case(MANY, "--threads", "1", status=1)
        expected = results(self.out)
        for machine in (["--threads", "3"], ["--threads", "2", "--backend", "openmp"]):
            self.run_case(MANY, *machine, status=1)
            self.assert_same_results(expected)

    def test_a_case_reads_the_same_as_windows_saves_it(self):
        self.run_case(CAM_CLAY, *BARE)
        expected = results(self.out)
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            pasted = "# 20 °C\n" + CAM_CLAY.replace("M = ", "M\u00a0= ")
            self.run_case(pasted.replace("\n", "\r\n").encode(encoding), *BARE)
            self.assert_same_results(expected)

    def test_info_and_models(self):
        self.assertIn("instruction set: scalar\n", self.call("info", "--isa", "scalar").stdout)
        self.assertRegex(self.call("models").stdout, "multiplane.*ariake, singapore")
        self.assertRegex(self.call("models", "multiplane").stdout, r"cement .* % ")

    def test_the_manual_has_the_tables_that_the_program_prints(self):
        pages = sorted((ROOT / "docs/models").glob("*.md"))
        self.assertTrue(pages)
        for page in pages:
            tables = self.call("models", page.stem, "--markdown").stdout.strip().split("\n\n")
            self.assertIn("| Parameter |", tables[0])
            for table in tables:
                with self.subTest(f"paste `clayplane models {page.stem} --markdown` into its page"):
                    self.assertTrue(table in page.read_text(encoding="utf-8"), table)


class Specimens(ProgramTest):
    def test_every_combination_with_the_first_key_slowest(self):
        vary = '[vary]\nmaterial.M = [1, 1.2]\n"initial.p" = { from = 0.1, to = 0.4, count = 4 }'
        self.run_case(CAM_CLAY + vary, *BARE)
        self.assertEqual(self.column("summary", "material.M"), [1] * 4 + [1.2] * 4)
        self.assertEqual(self.column("summary", "initial.p"), [0.1, 0.2, 0.3, 0.4] * 2)
        among_others = self.table("summary")[6]
        self.run_case(CAM_CLAY + vary, *BARE, "material.M=1.2", "initial.p=0.3")
        (alone,) = self.table("summary")
        self.assertEqual((alone["p"], alone["q"]), (among_others["p"], among_others["q"]))

    def test_a_key_takes_the_place_of_its_alternative(self):
        case = CAM_CLAY.replace("p = 200", "p = 200\npc = 300")
        self.run_case(case + '[vary]\n"initial.ocr" = [1, 4]', *BARE)
        starts = [float(row["pc"]) for row in self.table("curves") if row["stage"] == "0"]
        self.assertEqual(starts, [200, 800])

    def test_models_side_by_side_have_the_columns_of_both(self):
        vary = """[vary]
            material = [{ model = "cam_clay", lambda = 0.2, kappa = 0.04, M = 1, nu = 0.3 },
                        { model = "bounding_surface", preset = "kaolin" }]"""
        self.run_case(STAGES + vary, "--set", "material.nu=0.1")
        cam_clay, bounding = self.table("summary")
        self.assertEqual(bounding["material"], "bounding_surface kaolin")
        self.assertEqual((cam_clay["R"], float(bounding["R"]) > 0), ("", True))
        self.assertEqual(self.record()["case"]["material"]["nu"], 0.1)

    def test_whole_programmes_of_stages_can_vary(self):
        vary = """[vary]
            stage = [{ test = "isotropic", until = { p = 300 } },
                     [{ test = "isotropic", until = { p = 100 } },
                      { test = "oedometer", until = { sigma_11 = 150 } }]]"""
        self.run_case(CAM_CLAY + vary, *BARE)
        self.assertEqual(self.table("summary")[0]["stages"], "isotropic p=300")
        self.assertEqual(self.column("summary", "stage"), [1, 2])

    def test_a_list_of_specimens_as_a_spreadsheet_saves_it(self):
        inline = """[vary]
            specimens = [{ name = "=A1", "initial.p" = 100.5, material.M = 1.1 },
                         { name = 'b, "c"', "initial.p" = 50 }]"""
        self.run_case(CAM_CLAY + inline, *BARE)
        self.assertEqual([row["name"] for row in self.table("summary")], ["'=A1", 'b, "c"'])
        expected = self.table("summary")
        table = 'ID;P (kPa);Material.m;Remarks\r\n=A1;100,5;1,1;wet\r\n\r\n"b, ""c""";50;;\r\n'
        self.write(table.encode("utf-16"), "list.csv")
        warnings = self.run_case(CAM_CLAY + '[vary]\nfile = "list.csv"', *BARE).stderr
        self.assertRegex(
            warnings, "'Material.m' is empty in 1 of 2 rows.*\n.*'Remarks' is not a key"
        )
        found = self.table("summary")
        self.assertEqual([row.pop("Remarks") for row in found], ["wet", ""])
        self.assertEqual(found, expected)

    def test_the_other_columns_of_a_list_are_copied_to_the_end_of_the_summary(self) -> None:
        headings = "No.,name,depth (m),p,su (kPa),PI,su,ID,phi,Void ratio,Initial w.c."
        self.write(
            f"{headings}\n007,A,5.5,45,20,30,1,=x,25,1.2,60\n8,B,10,75,,n/a,2,y,26,1.1,55\n",
            "list.csv",
        )
        self.run_case(CAM_CLAY + '[vary]\nfile = "list.csv"\n"material.M" = [1, 1.2]', *BARE)
        rows = self.table("summary")
        copied = ["No.", "depth (m)", "su (kPa)", "PI", "list.su", "ID", "phi"]
        self.assertEqual(list(rows[0])[-8:], [*copied, "Initial w.c."])
        first, second = (
            ["007", "5.5", "20", "30", "1", "'=x", "25"],
            ["8", "10", "", "n/a", "2", "y", "26"],
        )
        self.assertEqual(
            [[row[name] for name in copied] for row in rows], [first, first, second, second]
        )
        self.assertEqual(self.column("summary", "initial.void_ratio"), [1.2, 1.2, 1.1, 1.1])

    def test_a_parameter_of_one_letter_needs_that_very_letter(self) -> None:
        case = 'material = { model = "multiplane", preset = "ariake" }\nvary.file = "list.csv"\n'
        case += STAGES.replace("void_ratio = 1", "").replace("0.1", "0.001")
        self.write("p,d\n100,0.5\n", "list.csv")
        self.assertIn("'d' is not the parameter 'D'", self.run_case(case, *BARE).stderr)
        self.assertNotEqual(self.record()["case"]["material"]["D"], 0.5)
        self.write("p,D\n100,0.5\n", "list.csv")
        self.run_case(case, *BARE)
        self.assertEqual(self.record()["case"]["material"]["D"], 0.5)

    def test_samples_follow_their_distribution_and_their_seed(self):
        case = f"""{CAM_CLAY}[vary]
            samples = 2000
            "initial.p" = {{ distribution = "lognormal", mean = 100, sd = 30 }}"""
        self.run_case(case, *BARE, "output.curves=none")
        drawn = self.column("summary", "initial.p")
        self.assertAlmostEqual(statistics.mean(drawn), 100, delta=0.1)
        self.assertAlmostEqual(statistics.stdev(drawn), 30, delta=0.3)
        for p, end in zip(drawn, self.column("summary", "p"), strict=True):
            self.assertAlmostEqual(end / p, 115.003403 / 200, delta=1e-4)
        self.run_case(case, *BARE, "output.curves=none", "vary.seed=1")
        self.assertNotEqual(self.column("summary", "initial.p"), drawn)

    def test_an_impossible_draw_is_a_status_of_its_specimen(self):
        self.run_case(MANY, *BARE, status=1)
        rows = self.table("summary")
        refused = [row for row in rows if row["status"] == "refused"]
        self.assertEqual(refused, [row for row in rows if float(row["initial.ocr"]) < 1])
        self.assertEqual({row["q"] for row in refused}, {""})

    def test_files_are_found_beside_the_case(self):
        (self.folder / "site").mkdir()
        self.write(CAM_CLAY[: CAM_CLAY.index("[initial]")], "site/clay.toml")
        self.write("eps_11,gamma_12\n0.001,0\n0.002,0.004\n", "site/path.csv")
        self.write(
            """material = { file = "clay.toml", M = 1.3 }
            initial = { sigma_11 = 200, k0 = 0.6, void_ratio = 1 }
            stage = { test = "table", file = "path.csv" }""",
            "site/case.toml",
        )
        self.call("run", "site/case.toml")
        self.assertEqual(self.column("curves", "sigma_33")[0], 120)
        self.assertAlmostEqual(self.column("curves", "gamma_12")[-1], 0.004)
        material = self.record()["case"]["material"]
        self.assertEqual((material["lambda"], material["M"]), (0.2, 1.3))
