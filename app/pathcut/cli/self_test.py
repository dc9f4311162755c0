"""`pathcut self-test`."""

import argparse
import os
import sys

from pathcut.base.i18n import N_, _
from pathcut.cli.options import add_json_option, print_json

SUMMARY = N_("check this installation: open an example in a window, analyse it and write a PDF")


def configure(parser: argparse.ArgumentParser) -> None:
    add_json_option(parser)


def run(options: argparse.Namespace) -> int:
    from pathcut.ui.system_check import has_display, require_display

    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        print(_("There is no display, so the window is drawn off screen."), file=sys.stderr)
    require_display()
    from pathcut.ui.self_test import run_self_test

    failure = run_self_test()
    if options.json:
        print_json({"passed": failure is None, "failure": failure})
    else:
        print(_("Self-test passed.") if failure is None else _("Self-test failed: {cause}", cause=failure))
    return 0 if failure is None else 1
