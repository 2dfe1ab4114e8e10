"""scripts/coq builds the library and the program, and names them in LIBRARY and CNUM."""


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="export every listed type, and not just three")
    parser.addoption("--random", type=int, default=6, metavar="N", help="how many random types to export")


def pytest_generate_tests(metafunc):
    if "seed" in metafunc.fixturenames:
        metafunc.parametrize("seed", range(metafunc.config.getoption("random")))
    if "listed" in metafunc.fixturenames:
        every = metafunc.module.LISTED
        metafunc.parametrize("listed", every if metafunc.config.getoption("all") else every[:3], ids=lambda row: row[0])
