"""Bad input gives the file, the line and the cause, exit status 2, and no files."""
# ruff: noqa: PT009  (unittest, so that these need no package)

from support import CAM_CLAY, ProgramTest, results

# What is replaced, by what, the line at fault and a part of the message.
SLIPS = [
    ("lambda =", "lamda =", 3, "did you mean 'lambda'"),
    ("model =", "modle =", 2, "did you mean 'model'"),
    ("cam_clay", "camclay", 2, "did you mean 'cam_clay'"),
    ("[initial]", "[inital]", 8, "did you mean 'initial'"),
    ("drainage =", "drainge =", 14, "did you mean 'drainage'"),
    ("undrained", "undraned", 14, "did you mean 'undrained'"),
    ("triaxial", "triaxal", 13, "did you mean 'triaxial'"),
    ("eps_11", "eps11", 15, "did you mean 'eps_11'"),
    ("nu = 0.3", 'nu = "0.3"', 6, "must be a number"),
    ("nu = 0.3", "nu = true", 6, "must be a number"),
    ("nu = 0.3", "nu = 0.7", 6, "is 0.7 but must be"),
    ("nu = 0.3", "nu = nan", 6, "NaN"),
    ("nu = 0.3", "nu = 0,3", 6, "decimal point"),
    ("nu = 0.3", "nu = 0.3\nnu = 0.2", 7, "not valid TOML"),
    ("M = 1\n", "", 1, "M is missing"),
    ('"undrained"', "undrained", 14, "needs quotes"),
    ("p = 200", "p = 0", 9, "must be above 0"),
    ("p = 200", "p = inf", 9, "at most"),
    ("p = 200", "p = 200 kPa", 9, "without a unit"),
    ("p = 200", "stress = [200, 100, 100]", 9, "a list of 6 numbers"),
    ("p = 200", "sigma_11 = 200", 8, "k0 is missing"),
    ("p = 200", "p = 300\npc = 200", 10, "pc"),
    ("p = 200", "p = 100\npc = 200\nocr = 2", 11, "beside pc"),
    ("eps_11 = 0.1", "eps_11 = 15", 15, "0.15"),
    ("{ eps_11 = 0.1 }", "0.1", 15, "must be a table"),
    ("rows = 10", "rows = 2.5", 16, "whole number"),
    ("rows = 10", "rows = 1e12", 16, "from 1 to 1000000"),
    ("rows = 10", 'file = "absent.csv"', 16, "absent.csv"),
    ("[material]", "format_version = 2\n[material]", 1, "newer clayplane"),
]

# What is added from line 17 on, the line at fault and a part of the message.
ADDITIONS = [
    ("[solver]\ntolerance = 1", 18, "tolerance is 1 but must be"),
    ('[output]\ncurves = "hdf"', 18, "did you mean 'hdf5'"),
    ("[output]\nmoments = [{ stage = 2 }]", 18, "stage"),
    ('[vary]\n"material.lamda" = [0.2]', 18, "did you mean 'lambda'"),
    ('[vary]\n"materal.nu" = [0.2]', 18, "did you mean 'material'"),
    ('[vary]\n"material.nu" = []', 18, "must be a list of values"),
    ('[vary]\n"material.nu" = [\n0.2,\n0.7]', 20, "specimen 1: material.nu = 0.7"),
    ('[vary]\n"initial.pc" = [400, 100]', 18, "specimen 1: initial.pc = 100"),
    ("[vary]\nspecimens = [{}, {}]", 18, "is empty"),
    ('[vary]\n"stage.2.rows" = [1]', 18, "count from 1 to 1"),
    ('[vary]\n"stage.rows" = [1]\n"stage.1.rows" = [2]', 19, "varied twice"),
    ('[vary]\n"initial.p" = { from = 1, to = 2 }', 18, "count is missing"),
    ('[vary]\n"initial.p" = [100]\nsamples = 5', 19, "needs a key with a distribution"),
    (
        '[vary]\nsamples = 9\n"material.nu" = { distribution = "uniform", min = 0.2, max = 0.6 }',
        19,
        "material.nu = 0.6",
    ),
    (
        '[vary]\n"initial.p" = { from = 1, to = 2, count = 1e5 }\n'
        '"material.M" = { from = 1, to = 2, count = 1e5 }',
        19,
        "the limit is 100000000",
    ),
    (
        '[vary]\n"initial.p" = { from = 1, to = 2, count = 1e8 }\n[[stage]]\ntest = "isotropic"\n'
        "until = { p = 900 }\nrows = 1000",
        17,
        "ask for fewer rows",
    ),
    ("a" + ".a" * 100_000 + " = 1", 17, "too many parts"),
]


class BadInput(ProgramTest):
    def assert_refused(self, text, *parts, arguments=()):
        message = self.run_case(text, *arguments, status=2).stderr
        for part in parts:
            self.assertIn(part, message)
        self.assertFalse(self.out.exists())

    def test_slips_in_a_case(self):
        for old, new, line, cause in SLIPS:
            with self.subTest(new):
                self.assert_refused(CAM_CLAY.replace(old, new), f"case.toml:{line}: ", cause)

    def test_slips_in_the_optional_sections(self):
        for addition, line, cause in ADDITIONS:
            with self.subTest(addition[:60]):
                self.assert_refused(CAM_CLAY + addition, f"case.toml:{line}: ", cause)

    def test_slips_in_overrides(self):
        for override, cause in [
            ("material.lamda=0.3", "did you mean 'lambda'"),
            ("material.nu=abc", "must be a number"),
            ("initial.p.x=1", "has no keys"),
            ("stage.until={eps_11=15}", "0.15"),
            ("material.nu", "KEY=VALUE"),
        ]:
            with self.subTest(override):
                self.assert_refused(
                    CAM_CLAY, f"--set {override}: ", cause, arguments=["--set", override]
                )

    def test_slips_in_a_list_of_specimens(self):
        for table, place, cause in [
            ("p,nu\n100,0.2\n100,0.9\n", "list.csv:3: ", "nu is 0.9"),
            ("p,nu\n100,0.2\nabc,0.3\n100,0.1\n", "list.csv:3: ", "must be a number"),
            ("p,lamda\n100,0.2\n", "list.csv:2: ", "did you mean 'lambda'"),
            ("p',nu\n100,0.2\n", "list.csv:2: ", "did you mean 'p'"),
            ("p,kpapa\n100,0.2\n", "list.csv:2: ", "did you mean 'kappa'"),
            ("p,materal.M\n100,1\n", "list.csv: ", "did you mean 'material'"),
            ("p (MPa),nu\n0.1,0.2\n", "list.csv: ", "in kPa"),
        ]:
            with self.subTest(table):
                self.write(table, "list.csv")
                self.assert_refused(CAM_CLAY + '[vary]\nfile = "list.csv"', place, cause)

    def test_files_that_are_no_cases(self):
        self.assert_refused("", "case.toml: ", "no [material]")
        self.assert_refused(bytes(range(256)) * 4, "case.toml")
        self.assert_refused("#" * (5 << 20), "case.toml", "4 MiB")
        self.assertIn("absent.toml", self.call("run", "absent.toml", status=2).stderr)

    def test_bad_arguments(self):
        for arguments in (["--threads", "-1"], ["--isa", "sse"], ["--backend", "x"], ["--fast"]):
            with self.subTest(arguments):
                self.assert_refused(CAM_CLAY, arguments[0][2:], arguments=arguments)
        self.assert_refused(CAM_CLAY, "cannot write results", arguments=["-o", "case.toml"])
        self.assertIn("did you mean 'run'", self.call("rnu", status=2).stderr)
        self.assertIn("did you mean 'cam_clay'", self.call("models", "camclay", status=2).stderr)

    def test_earlier_results_are_kept(self):
        self.run_case(CAM_CLAY)
        before = results(self.out)
        self.run_case(CAM_CLAY, "--set", "initial.pc=100", status=2)
        self.assert_same_results(before)

    def test_results_do_not_replace_an_input(self):
        self.write("p\n100\n", "summary.csv")
        self.assert_refused(
            CAM_CLAY + '[vary]\nfile = "summary.csv"', "input file", arguments=["-o", "."]
        )
        self.assertEqual((self.folder / "summary.csv").read_text(), "p\n100\n")

    def test_results_of_a_newer_format_are_left_alone(self):
        self.out.mkdir()
        (self.out / "run.json").write_text('{"program": "clayplane", "format_version": 2}')
        self.assertIn("newer clayplane", self.run_case(CAM_CLAY, status=2).stderr)
        self.assertEqual([path.name for path in self.out.iterdir()], ["run.json"])
