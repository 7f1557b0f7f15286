# SPDX-License-Identifier: GPL-2.0-only
"""A plug-in for pytest. It adds a line for each test to the results that the others write too."""

import os


def pytest_runtest_logreport(report):
    if report.when == "call" or not report.passed:
        verdict = {"passed": "pass", "failed": "FAIL", "skipped": "skip"}[report.outcome]
        with open(os.environ["RESULTS"], "a") as results:
            print(verdict, report.nodeid, file=results)
