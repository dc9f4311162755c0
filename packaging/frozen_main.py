"""Where a built program starts."""

import multiprocessing
import os
import sys

if __name__ == "__main__":
    # PyInstaller gives matplotlib a fresh folder at every start, and it would list the system's fonts each time.
    os.environ.pop("MPLCONFIGDIR", None)
    # A worker is this same program started again; for one, this call runs its job and never returns.
    multiprocessing.freeze_support()

    from pathcut.cli.main import main

    sys.exit(main())
