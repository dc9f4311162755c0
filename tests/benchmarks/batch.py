"""The built-in set with its 24 worked reports, as one command: python tests/benchmarks/batch.py"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path


def main():
    for kind in ("pdf", "docx"):
        with tempfile.TemporaryDirectory() as folder:
            command = ["batch", "--sample", "--solutions", "--format", kind, "--lang", "ru", "-o", folder]
            start = time.perf_counter()
            subprocess.run([sys.executable, "-m", "pathcut", *command], check=True, stdout=subprocess.DEVNULL)
            seconds = time.perf_counter() - start
            assert len(list(Path(folder, "solutions").iterdir())) == 24
        print(f"{kind}: {seconds:.1f} s for the key, 24 task sheets and 24 worked reports (target: 60 s)")


if __name__ == "__main__":
    main()
