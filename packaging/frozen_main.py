"""Where a built program starts."""

import multiprocessing
import os
import sys

if __name__ == "__main__":
    # PyInstaller gives matplotlib a fresh folder at every start, and it would list the system's fonts each time.
    os.environ.pop("MPLCONFIGDIR", None)
    # A worker is this same program started again; for one, this call runs its job and never returns.
    multiprocessing.freeze_support()

    if sys.platform == "linux":
        # Or the PDF viewer that the editor starts would load our libraries. A worker then sets its own path.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if own := os.environ.pop("LD_LIBRARY_PATH_ORIG", None):
            os.environ["LD_LIBRARY_PATH"] = own
        os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"

    from pathcut.cli.main import main

    sys.exit(main())
